import { type FileContext, type Link, paths, type Resolution, UNKNOWN, type Workspace } from '@kblint/core';
import { findFile, isMarkdown, missing } from '../links/files.ts';
import { openInclude } from '../links/sections.ts';
import { spellLike, withoutExtension } from '../links/spelling.ts';
import {
  belowBase,
  contentFolder,
  followUrl,
  missingUnlessBuilt,
  routeKey,
  spellUrl,
  templateIds,
} from '../links/urls.ts';
import type { Flavor } from './flavor.ts';
import { configOf } from './mkdocs-config.ts';
import { siteView } from './site.ts';

const docsOf = (file: FileContext) => contentFolder(file, configOf(file.site).docsDir);

function urlOf(path: string, from: FileContext): string {
  const url = `/${paths.relative(docsOf(from), path)}`;
  if (!isMarkdown(url)) return url;
  const page = withoutExtension(url).replace(/\/(?:index|README)$/, '/');
  return page.endsWith('/') ? page : page + (configOf(from.site).directoryUrls ? '/' : '.html');
}

function fileAt(url: string, from: FileContext, workspace: Workspace): string | undefined {
  const docs = docsOf(from);
  const { themeFolder } = configOf(from.site);
  const page = paths.join(docs, routeKey(url));
  const assets = isMarkdown(url) ? [] : [docs, themeFolder ?? docs].map((folder) => paths.join(folder, url));
  const pages = ['.md', '/index.md', '/README.md', '.markdown', '/index.html', '.ipynb'].map((ending) => page + ending);
  return findFile(workspace, docs, ...assets, ...pages.filter((path) => paths.isInside(docs, path)));
}

const ADDS_PAGES =
  /gen-?files|autonav|autoapi|mkapi|mkdoxy|doxygen|monorepo|multirepo|simple|literate|gallery|swagger|openapi|exec/;
const FINDS_BY_NAME = /i18n|autolinks|ezlinks|roamlinks|wikilinks|obsidian/;
const THEME_FILE =
  /^\/(?:404\.html|sitemap\.xml|feed_\w+\.\w+|llms[\w-]*\.txt|search[/.]|assets\/(?:javascripts|stylesheets|images\/favicon))/;

const stemOf = (path: string) => paths.basename(path).split('.')[0]?.toLowerCase();
const stemsUnder = (workspace: Workspace, folder: string) => new Set(workspace.filesUnder(folder).map(stemOf));

/** Whether a plugin, a hook or the theme may supply what is not in the docs folder. */
function mayBeSupplied(path: string, from: FileContext, workspace: Workspace): boolean {
  const { plugins, scripts, inherits } = configOf(from.site);
  const docs = docsOf(from);
  const names = [...plugins.keys()].join(' ');
  const name = paths.relative(docs, path);
  if (THEME_FILE.test(`/${name}`)) return true;
  if (FINDS_BY_NAME.test(names) && workspace.view(stemsUnder, docs).has(stemOf(path))) return true;
  const stem = withoutExtension(name);
  const redirects = plugins.get('redirects')?.redirect_maps;
  if (redirects && [`${stem}.md`, `${stem}/index.md`].some((old) => Object.hasOwn(redirects, old))) return true;
  if (!inherits && scripts.length === 0 && !ADDS_PAGES.test(names)) return false;
  const isInNewFolder = !workspace.kind(paths.extension(path) ? paths.dirname(path) : path);
  const mentions = (text = '') => text.includes(paths.basename(stem));
  return (
    isInNewFolder || mentions(from.site.markerText) || scripts.some((script) => mentions(workspace.readText(script)))
  );
}

const snippetFolders = (from: FileContext) =>
  configOf(from.site).snippetBases.map((base) => (base ? paths.join(from.site.root, base) : paths.dirname(from.path)));

function resolveSnippet(link: Link, from: FileContext, workspace: Workspace): Resolution {
  const candidates = snippetFolders(from).map((folder) => paths.join(folder, link.path));
  const found = findFile(workspace, from.site.root, ...candidates);
  if (found) return openInclude(found, link, workspace, /-8<-+[ \t]+\[[ \t]*start[ \t]*:[ \t]*([\w-]+)/g);
  const [expected] = candidates;
  return expected && !configOf(from.site).inherits ? missingUnlessBuilt(workspace, expected, link) : UNKNOWN;
}

/** MkDocs rewrites a Markdown link that names a source file. The browser gets any other as it is. */
function sourceOf(link: Link, from: FileContext, workspace: Workspace): [expected: string, found: string | undefined] {
  const docs = docsOf(from);
  const path = paths.join(link.path.startsWith('/') ? docs : paths.dirname(from.path), link.path);
  return [path, link.syntax === 'html' ? undefined : findFile(workspace, docs, path)];
}

function resolve(link: Link, from: FileContext, workspace: Workspace): Resolution {
  if (link.kind === 'include') return resolveSnippet(link, from, workspace);
  const { base, plugins, docsDir } = configOf(from.site);
  const docs = docsOf(from);
  const [path, source] = sourceOf(link, from, workspace);
  if (source && paths.isInside(docs, source)) return workspace.resolveAnchor(source, link);
  const url = followUrl(urlOf(from.path, from), link.path);
  const served = url && (fileAt(url, from, workspace) ?? fileAt(belowBase(url, base) ?? url, from, workspace));
  if (served) return workspace.resolveAnchor(served, link);
  if (source) return missing(source, link, `it lies outside "${docsDir}", so MkDocs does not publish it`);
  if (link.path.startsWith('/')) return UNKNOWN;
  const namesSource = link.syntax !== 'html' && paths.extension(path) !== '' && paths.extension(path) !== '.html';
  if (!namesSource) {
    // The blog plugin gives posts, archives and categories URLs of its own.
    const blog = plugins.get('blog');
    const isBlog = (each: string) => blog && paths.isInside(paths.join(docs, String(blog.blog_dir ?? 'blog')), each);
    if (!url || isBlog(from.path) || isBlog(paths.join(docs, url))) return UNKNOWN;
  } else if (!url && !isMarkdown(path)) return UNKNOWN;
  const expected = namesSource || !url ? path : paths.join(docs, url);
  if (mayBeSupplied(expected, from, workspace)) return UNKNOWN;
  const isSourcePath = link.syntax === 'html' && workspace.kind(path) === 'file';
  return missingUnlessBuilt(
    workspace,
    expected,
    link,
    isSourcePath ? 'MkDocs does not rewrite paths in raw HTML' : undefined,
  );
}

const tabSlugs = siteView((workspace, site, path) => {
  const tabs = workspace.readText(path)?.matchAll(/^[ \t]*===[!+]* +"(.+)"/gm) ?? [];
  return new Set(Array.from(tabs, ([, title = '']) => configOf(site).slugs.slug(title, title) || title));
});

export const mkdocs: Flavor = {
  name: 'mkdocs',
  markers: ['mkdocs.yml', 'mkdocs.yaml'],
  publishes: (file) => paths.isInside(docsOf(file), file.path),
  pageSyntax: ({ site }) => ({
    dialect: 'python-markdown',
    templates: 'jinja',
    generated: true,
    extensions: [
      'python-blocks',
      'included-definitions',
      configOf(site).hasSnippets ? 'snippets' : '',
      configOf(site).hasCrossReferences ? 'cross-references' : '',
      configOf(site).hasAttributes ? 'attributes' : '',
      site.markerText?.includes('arithmatex') ? 'math' : '',
    ],
  }),
  addFacts(_, facts) {
    if (facts.calls?.some(({ name }) => /^[a-z]/.test(name))) facts.unknownAnchors = true;
  },
  slugs: (site) => configOf(site).slugs,
  suppliesAnchor(fragment, { site, path }, workspace) {
    const { themeFolder } = configOf(site);
    if (/^(?:fn(?:ref\d*)?:|__(?:tabbed|codelineno|span|code|comments)|tag:|only-(?:dark|light)$)/.test(fragment))
      return true;
    // Tabs may be given slugs, alone or after their heading's.
    const tabs = site.markerText?.includes('slugify') ? tabSlugs(workspace, site, path) : undefined;
    if (tabs && [...tabs].some((slug) => fragment.includes(slug))) return true;
    return themeFolder !== undefined && workspace.view(templateIds, themeFolder).has(fragment);
  },
  resolve,
  spellPath(link, from, target, workspace) {
    if (link.kind === 'include') {
      const folders = snippetFolders(from);
      return paths.relative(
        folders.find((folder) => paths.isInside(folder, target)) ?? folders[0] ?? from.site.root,
        target,
      );
    }
    const docs = docsOf(from);
    if (!paths.isInside(docs, target)) return undefined;
    const isUrl =
      link.syntax === 'html' ||
      (isMarkdown(target) ? link.path !== '' && !isMarkdown(link.path) : link.path.startsWith('/'));
    if (isUrl) return spellUrl(link, urlOf(from.path, from), urlOf(target, from), configOf(from.site).base);
    return spellLike(link, paths.dirname(from.path), docs, target, workspace.kind(target) === 'folder');
  },
  includes: { hint: /-8<-/ },
};
