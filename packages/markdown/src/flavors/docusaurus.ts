import type { Slugs } from '@kblint/core';
import { type FileContext, type Link, paths, type Resolution, UNKNOWN, type Workspace } from '@kblint/core';
import { githubSlug } from '../facts/slugs.ts';
import { findFile, isAttachment, isMarkdown } from '../links/files.ts';
import { isDotted } from '../links/names.ts';
import { spellLike, withoutExtension } from '../links/spelling.ts';
import { belowBase, followUrl, missingUnlessBuilt, routeKey, spellUrl } from '../links/urls.ts';
import { configOf, contentRootOf, docsByUrl, docUrl, generatedSlugs } from './docusaurus-routes.ts';
import type { Flavor } from './flavor.ts';

const SLUGS: Slugs = {
  slug: githubSlug,
  aliases: (title) => [githubSlug(title.trim())],
  repeatSeparator: '-',
};

const MAKES_NO_IDS =
  /^(?:Tabs|TabItem|Admonition|Details|CodeBlock|Link|DocCardList|DocCard|TOCInline|ThemedImage|Image|Head)$/;

const SITE_ALIAS = '@site/';

/** Where a link to a file is looked for, in order. */
function filesFor({ path, kind }: Link, from: FileContext, content: string): string[] {
  const { root } = from.site;
  if (path.startsWith(SITE_ALIAS)) return [paths.join(root, path.slice(SITE_ALIAS.length))];
  const beside = paths.join(paths.dirname(from.path), path);
  if (isDotted(path) || kind === 'include') return [beside];
  const rooted = isMarkdown(path) ? [paths.join(content, path), paths.join(root, path)] : [];
  if (!path.startsWith('/')) return [beside, ...rooted];
  const { staticFolders, base } = configOf(from.site);
  const urls = [path, belowBase(path, base) ?? path];
  return rooted.concat(staticFolders.flatMap((folder) => urls.map((url) => paths.join(paths.join(root, folder), url))));
}

const isDocs = (content: string) => !/(?:blog|pages)$/.test(content);

function resolveAbsoluteUrl(link: Link, from: FileContext, workspace: Workspace): Resolution {
  const { root } = from.site;
  const { base, docsBases, isPlain, addsDocs } = configOf(from.site);
  const url = routeKey(belowBase(link.path, base) ?? link.path);
  const docs = paths.join(root, 'docs');
  const page = paths.join(root, `src/pages${url}`);
  const endings = ['.md', '.mdx', '.js', '.jsx', '.tsx'].flatMap((ending) => [page + ending, `${page}/index${ending}`]);
  const own = findFile(
    workspace,
    root,
    ...endings,
    paths.join(root, `static${url}/index.html`),
    paths.join(root, `static${url}.html`),
  );
  if (own) return workspace.resolveAnchor(own, link);
  // With versions, `docs` holds the next one, and the plain URLs belong to another.
  if (workspace.kind(paths.join(root, 'versions.json')) || contentRootOf(from)?.includes('/i18n/')) return UNKNOWN;
  for (const docsBase of docsBases) {
    const found = workspace.view(docsByUrl, docs).get(belowBase(url, docsBase) ?? '');
    if (found) return workspace.resolveAnchor(found, link);
  }
  const below = isPlain && !addsDocs && workspace.kind(docs) ? belowBase(url, 'docs') : undefined;
  return below ? missingDoc(below, docs, link, from, workspace) : UNKNOWN;
}

function missingDoc(url: string, content: string, link: Link, from: FileContext, workspace: Workspace): Resolution {
  const isGenerated =
    /^\/(?:category|tags)(?:\/|$)/.test(url) || workspace.view(generatedSlugs, from.site.root).has(url);
  return isGenerated || url === '/' ? UNKNOWN : missingUnlessBuilt(workspace, `${paths.join(content, url)}.md`, link);
}

function resolve(link: Link, from: FileContext, workspace: Workspace): Resolution {
  const { root } = from.site;
  const content = contentRootOf(from) ?? root;
  const { addsDocs, mayAddSlash } = configOf(from.site);
  const candidates = filesFor(link, from, content);
  const file = findFile(workspace, root, ...candidates);
  if (file) return workspace.resolveAnchor(file, link);
  // A translation falls back on the original files.
  if (paths.isInside(paths.join(root, 'i18n'), from.path)) return UNKNOWN;
  const namesFile = link.kind !== 'link' || isMarkdown(link.path) || link.path.startsWith(SITE_ALIAS);
  if (namesFile || (isAttachment(link.path) && !link.path.endsWith('.html'))) {
    const [expected = root] = candidates;
    const mayBeBuilt = namesFile ? addsDocs && !workspace.kind(paths.dirname(expected)) : link.path.startsWith('/');
    return mayBeBuilt || link.path.startsWith('~') ? UNKNOWN : missingUnlessBuilt(workspace, expected, link);
  }
  if (link.path.startsWith('/')) return resolveAbsoluteUrl(link, from, workspace);
  if (!isDocs(content)) return UNKNOWN;
  const pageUrl = docUrl(workspace, content, from.path);
  const bases = mayAddSlash ? [pageUrl, routeKey(pageUrl), `${routeKey(pageUrl)}/`] : [pageUrl];
  const urls = bases.map((base) => followUrl(base, link.path));
  const found = urls.map((url) => url && workspace.view(docsByUrl, content).get(routeKey(url))).find(Boolean);
  if (found) return workspace.resolveAnchor(found, link);
  const isUnknown = addsDocs || urls.includes(undefined) || paths.basename(from.path).startsWith('_');
  return isUnknown ? UNKNOWN : missingDoc(routeKey(urls[0] as string), content, link, from, workspace);
}

function spellPath(
  link: Link,
  from: FileContext,
  target: string,
  workspace: Workspace,
  origin: string,
): string | undefined {
  const { root } = from.site;
  const { base, docsBases, staticFolders } = configOf(from.site);
  const content = contentRootOf(from) ?? root;
  if (link.path.startsWith(SITE_ALIAS)) return SITE_ALIAS + paths.relative(root, target);
  const assets = staticFolders.map((name) => paths.join(root, name)).find((folder) => paths.isInside(folder, target));
  if (assets && link.path.startsWith('/')) return spellUrl(link, '/', `/${paths.relative(assets, target)}`, base);
  if (!isMarkdown(target) || isMarkdown(link.path) || link.path === '') {
    const top = paths.isInside(content, target) ? content : root;
    return spellLike(
      isMarkdown(target) ? link : { ...link, path: link.path.replace(/^\//, './') },
      paths.dirname(from.path),
      top,
      target,
    );
  }
  const home = contentRootOf({ site: from.site, path: target });
  if (!home) return undefined;
  if (home.endsWith('/src/pages')) {
    return spellUrl(
      { ...link, path: `/${link.path}` },
      '/',
      `/${withoutExtension(paths.relative(home, target))}`.replace(/index$/, ''),
      base,
    );
  }
  if (!isDocs(home)) return undefined;
  const url = docUrl(workspace, home, target, origin);
  if (!link.path.startsWith('/'))
    return home === content ? spellUrl(link, docUrl(workspace, content, from.path), url) : undefined;
  const docsBase = docsBases.find((each) => belowBase(belowBase(link.path, base) ?? link.path, each)) ?? 'docs';
  return spellUrl(link, '/', paths.join('/', docsBase).replace(/\/$/, '') + url, base);
}

export const docusaurus: Flavor = {
  name: 'docusaurus',
  markers: ['js', 'ts', 'mjs', 'mts', 'cjs'].map((ending) => `docusaurus.config.${ending}`),
  publishes: (file) => contentRootOf(file) !== undefined,
  pageSyntax: (file) => ({
    dialect: configOf(file.site).detectsFormat && !file.path.endsWith('.mdx') ? 'gfm' : 'mdx',
    generated: true,
    extensions:
      contentRootOf(file) === undefined && !file.path.endsWith('.mdx')
        ? []
        : ['heading-ids', 'html-comments', 'colon-fences', /math/i.test(file.site.markerText ?? '') ? 'math' : ''],
  }),
  addFacts(_, facts) {
    if (facts.calls?.some(({ name }) => !MAKES_NO_IDS.test(name))) facts.unknownAnchors = true;
  },
  slugs: () => SLUGS,
  suppliesAnchor: (fragment, { path }) =>
    /^(?:user-content-fn|footnote-label$)/.test(fragment) || paths.basename(path).startsWith('_'),
  resolve,
  spellPath,
  includes: { hint: /^import\b.*\.mdx?['"]/m },
};
