import type { Slugs } from '@kblint/core';
import { type FileContext, type Link, paths, type Resolution, strings, UNKNOWN, type Workspace } from '@kblint/core';
import { findEntry, findFile, isMarkdown, missing } from '../links/files.ts';
import { openInclude } from '../links/sections.ts';
import { spellLike, withoutExtension } from '../links/spelling.ts';
import { belowBase, contentFolder, missingUnlessBuilt, templateIds } from '../links/urls.ts';
import type { Flavor } from './flavor.ts';
import { perSite, readSettings, record } from './site.ts';

const configOf = perSite(({ markerText }) => {
  const { book, output, preprocessor } = readSettings('toml', markerText);
  const html = record(record(output).html);
  return {
    src: strings(record(book).src)[0] ?? 'src',
    base: strings(html['site-url'])[0] ?? '/',
    redirects: new Set(Object.keys(record(html.redirect)).map((old) => paths.join('/', old))),
    isPreprocessed: Object.keys(record(preprocessor)).some((name) => name !== 'links' && name !== 'index'),
  };
});

const sourceFolder = (file: FileContext) => contentFolder(file, configOf(file.site).src);

const slug = (title: string) =>
  title
    .trim()
    .toLowerCase()
    .replace(/[^\p{Alphabetic}\p{N}_\s-]/gu, '')
    .replace(/\s/g, '-');

/** Smart punctuation makes a dash of `--`, which the slug then drops. */
const SLUGS: Slugs = { slug, aliases: (title) => [slug(title.replace(/-{2,}/g, '–'))], repeatSeparator: '-' };

/** A view: the files that `SUMMARY.md` lists, or `undefined` while that is not known. */
function chaptersOf(workspace: Workspace, folder: string): Set<string> | undefined {
  const summary = paths.join(folder, 'SUMMARY.md');
  const links = workspace.kind(summary) && workspace.file(summary)?.facts.links;
  return links && new Set(links.map(({ path }) => paths.join(folder, path).normalize()));
}

const isSummary = (file: FileContext) => file.path === paths.join(sourceFolder(file), 'SUMMARY.md');
const isReadme = (path: string) => /\/readme\.md$/i.test(path);

function resolve(link: Link, from: FileContext, workspace: Workspace): Resolution {
  const { root } = from.site;
  if (link.kind === 'include') {
    const path = paths.join(paths.dirname(from.path), link.path);
    const found = findFile(workspace, root, path);
    return found
      ? openInclude(found, link, workspace, /ANCHOR:\s*([\w-]+)/)
      : missingUnlessBuilt(workspace, path, link);
  }
  const { base, redirects } = configOf(from.site);
  const src = sourceFolder(from);
  const isRooted = link.path.startsWith('/');
  const path = isRooted
    ? paths.join(src, belowBase(link.path, base) ?? link.path)
    : paths.join(paths.dirname(from.path), link.path);
  if (!paths.isInside(src, path)) return UNKNOWN;
  const page = withoutExtension(path).replace(/\.html$/, '');
  const url = `/${paths.relative(src, page)}.html`;
  const folder = page.replace(/\/index$/, '');
  const found = findFile(
    workspace,
    src,
    path,
    `${page}.md`,
    ...['README.md', 'readme.md', 'index.md', 'index.html'].map((name) => `${folder}/${name}`),
  );
  const chapters = workspace.view(chaptersOf, src);
  const isBuilt = (file: string) => chapters?.has(file.normalize()) ?? true;
  if (!found) {
    // The first chapter is the book's front page too.
    if (isRooted || folder === src || url === '/print.html' || redirects.has(url)) return UNKNOWN;
    const entry = isBuilt(from.path) ? undefined : findEntry(workspace, src, path);
    return entry
      ? { status: 'found', path: entry }
      : missingUnlessBuilt(workspace, path.replace(/\.html$/, '.md'), link);
  }
  if (chapters && isMarkdown(found) && isBuilt(from.path) && !redirects.has(url)) {
    if (!isBuilt(found)) return missing(found, link, 'it is not listed in SUMMARY.md, so mdBook does not build it');
    if (isReadme(`${page}.md`))
      return missing(found, link, 'mdBook builds a README as "index.html"; link to that or to its folder');
  }
  return workspace.resolveAnchor(found, link);
}

/** A view: preprocessors name their ids after the tag or block that they expand, as `<Listing>` gives `listing-1-2`. */
function expandedKinds(workspace: Workspace, path: string): Set<string> {
  const matches = workspace.readText(path)?.matchAll(/<([A-Z]\w*)|^(\w+)\[|admonish/gm) ?? [];
  return new Set(Array.from(matches, ([, tag, name = 'admonition']) => (tag ?? name).toLowerCase()));
}

export const mdbook: Flavor = {
  name: 'mdbook',
  markers: ['book.toml'],
  publishes: (file) => paths.isInside(sourceFolder(file), file.path),
  pageSyntax: ({ site }) => ({
    dialect: 'gfm',
    generated: true,
    extensions: ['include-helpers', 'line-attributes', /katex/.test(site.markerText ?? '') ? 'math' : ''],
  }),
  slugs: () => SLUGS,
  suppliesAnchor: (fragment, { site, path }, workspace) =>
    /^(?:footnote|fr)-/.test(fragment) ||
    (configOf(site).isPreprocessed && workspace.view(expandedKinds, path).has(fragment.replace(/[-.].*/, ''))) ||
    workspace.view(templateIds, paths.join(site.root, 'theme')).has(fragment),
  resolve,
  spellPath(link, from, target, workspace) {
    // An entry of the summary is a whole chapter, so it cannot be sent on to a part of another.
    const isListed = isSummary(from) && workspace.view(chaptersOf, sourceFolder(from))?.has(target.normalize());
    if (isListed && paths.join(paths.dirname(from.path), link.path) !== target) return undefined;
    const spell = (path: string, slash = false) =>
      spellLike(link, paths.dirname(from.path), sourceFolder(from), path, slash);
    if (link.kind === 'include' || isSummary(from) || !isMarkdown(target)) return spell(target);
    const ending = link.path === '' ? '.md' : paths.extension(link.path);
    const page = isReadme(target) ? `${paths.dirname(target)}/index` : withoutExtension(target);
    return !ending && page.endsWith('/index')
      ? spell(paths.dirname(target), true)
      : spell(page + (ending === '.md' ? ending : '.html'));
  },
  includes: {
    hint: /#include[^{}\n]{1,300}\.md/,
    standsAlone: (file, workspace) =>
      workspace.view(chaptersOf, sourceFolder(file))?.has(file.path.normalize()) ?? true,
  },
};
