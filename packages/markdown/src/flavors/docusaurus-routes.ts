import { type FileContext, paths, type Workspace } from '@kblint/core';
import { isMarkdown } from '../links/files.ts';
import { withoutExtension } from '../links/spelling.ts';
import { routeKey, routingMatter } from '../links/urls.ts';
import { literalsOf, perSite } from './site.ts';

export const configOf = perSite(({ markerText = '' }) => {
  const staticList = /\bstaticDirectories\s*:\s*\[([^\]]*)\]/.exec(markerText)?.[1] ?? '';
  const routeBases = literalsOf('routeBasePath', markerText);
  return {
    base: literalsOf('baseUrl', markerText)[0] ?? '/',
    contentFolders: [...literalsOf('path', markerText), 'docs', 'blog', 'src/pages'].filter((name) => /\w/.test(name)),
    staticFolders: ['static', ...Array.from(staticList.matchAll(/["'`]([^"'`]+)["'`]/g), ([, name = '']) => name)],
    /** The URLs under which `docs` may be served. Which setting belongs to which plugin is not known. */
    docsBases: [...routeBases, 'docs'],
    /** Nothing but the docs folder adds URLs below `/docs`. */
    isPlain:
      routeBases.every((each) => /^\/?(?:docs|blog)\/?$/.test(each)) &&
      !/\bplugins\s*:\s*(?!\s|\[\s*\])/.test(markerText),
    addsDocs: /redirect|openapi|typedoc|remote-content|graphql|numberPrefixParser/.test(markerText),
    mayAddSlash: /\btrailingSlash\b/.test(markerText),
    detectsFormat: literalsOf('format', markerText).some((format) => format === 'detect' || format === 'md'),
  };
});

const VERSIONED =
  /^(?:[^/]*versioned_docs\/[^/]+|i18n\/[^/]+\/docusaurus-plugin-content-(?:docs[^/]*\/[^/]+|[^/]+))(?=\/)/;

/** The folder of the plugin that publishes a file. */
export function contentRootOf({ site, path }: Pick<FileContext, 'site' | 'path'>): string | undefined {
  const versioned = VERSIONED.exec(paths.relative(site.root, path))?.[0];
  if (versioned) return paths.join(site.root, versioned);
  const folders = configOf(site).contentFolders.map((name) => paths.join(site.root, name));
  return folders.find((folder) => paths.isInside(folder, path)) ?? (site.marker ? undefined : site.root);
}

/** Dates and versions, such as `2021-11-notes` and `1.2-notes`, are no number prefixes. */
const withoutNumber = (name: string) =>
  /^\d+[-_.]\d/.test(name) ? name : name.replace(/^\d+\s*[-_.]+\s*(?=[^-_.\s])/, '');

/** A doc's URL below its plugin's base. `origin` is the file whose front matter counts. */
export function docUrl(workspace: Workspace, root: string, path: string, origin = path): string {
  const { id, slug, parse_number_prefixes } = routingMatter(workspace, origin, /\b(?:id|slug|parse_number_prefixes)\b/);
  const written = withoutExtension(paths.relative(root, path)).split('/');
  const names = parse_number_prefixes === false ? written : written.map(withoutNumber);
  const folder = `/${names
    .slice(0, -1)
    .map((name) => `${name}/`)
    .join('')}`;
  if (typeof slug === 'string') {
    return paths.join(slug.startsWith('/') ? '/' : folder, slug) + (/[^/]\/$/.test(slug) ? '/' : '');
  }
  const isIndex = ['index', 'readme', written.at(-2)?.toLowerCase()].includes(written.at(-1)?.toLowerCase());
  return isIndex ? folder : folder + String(id ?? names.at(-1));
}

/** A view: the pages below a content root, by their URLs. */
export function docsByUrl(workspace: Workspace, root: string): Map<string, string> {
  const pages = workspace
    .filesUnder(root)
    .filter((path) => isMarkdown(path) && !/(?:^|\/)_/.test(paths.relative(root, path)));
  return new Map(pages.map((path) => [routeKey(docUrl(workspace, root, path)), path]));
}

/** A view: the URLs that sidebars and categories below a folder give to the index pages that they generate. */
export function generatedSlugs(workspace: Workspace, root: string): Set<string> {
  const settings = workspace
    .filesUnder(root)
    .filter((path) => /\/(?:_category_|[^/]*sidebars?[^/]*)\.(?:json|ya?ml|[cm]?[jt]s)$/i.test(path));
  const slugs = settings.flatMap((path) =>
    Array.from(workspace.readText(path)?.matchAll(/\bslug["']?:\s*["']?([^\s"',]+)/g) ?? []),
  );
  return new Set(slugs.map(([, slug = '']) => routeKey(slug)));
}
