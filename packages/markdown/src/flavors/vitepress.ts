import type { Slugs } from '@kblint/core';
import { type FileContext, type Link, paths, type Resolution, UNKNOWN, type Workspace } from '@kblint/core';
import { findFile, isAttachment, isMarkdown } from '../links/files.ts';
import { spellLike, withoutExtension } from '../links/spelling.ts';
import { belowBase, missingUnlessBuilt, templateIds } from '../links/urls.ts';
import type { Flavor } from './flavor.ts';
import { literalsOf, perSite } from './site.ts';

const slug = (title: string) =>
  title
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .replace(/[\s!-/:-@[-`{-~“”‘’]+/g, '-')
    .replace(/^-|-$/g, '')
    .replace(/^\d/, '_$&')
    .toLowerCase();

const configOf = perSite(({ root, markerText = '' }) => {
  const slugs: Slugs & { unknown?: boolean } = {
    slug: (title, source) => slug(source.includes('`') ? title : title.replace(/(?<!\w):[a-z\d_+-]+:/g, '')),
    aliases: (title) => [slug(title), slug(title.replace(/:[a-z\d_+-]+:/g, ''))],
    repeatSeparator: '-',
    unknown: /\bslugify\b/.test(markerText),
  };
  return {
    src: paths.join(root, literalsOf('srcDir', markerText)[0] ?? ''),
    base: literalsOf('base', markerText)[0] ?? '/',
    hasRewrites: /\brewrites\b/.test(markerText),
    slugs,
  };
});

const hasDynamicRoutes = (workspace: Workspace, folder: string) =>
  [...(workspace.list(folder)?.keys() ?? [])].some((name) => /\[\w+\]/.test(name));

function resolve(link: Link, from: FileContext, workspace: Workspace): Resolution {
  const { src, base, hasRewrites } = configOf(from.site);
  const folder = paths.dirname(from.path);
  if (link.kind === 'include') {
    const path = link.path.startsWith('@') ? paths.join(src, link.path.slice(1)) : paths.join(folder, link.path);
    const found = findFile(workspace, src, path);
    return found ? { status: 'found', path: found } : missingUnlessBuilt(workspace, path, link);
  }
  // These start the bundler's aliases.
  if (/^[@~]/.test(link.path)) return UNKNOWN;
  const path = link.path.startsWith('/')
    ? paths.join(src, belowBase(link.path, base) ?? link.path)
    : paths.join(folder, link.path);
  const page = withoutExtension(path).replace(/\.html$/, '');
  const served = paths.join(paths.join(src, 'public'), paths.relative(src, path));
  const pages = link.path.endsWith('/') ? [] : [`${page}.md`];
  const unprefixed = link.path.startsWith('/') ? [paths.join(src, link.path), `${paths.join(src, link.path)}.md`] : [];
  const found = findFile(
    workspace,
    src,
    ...pages,
    `${page}/index.md`,
    path,
    served,
    `${served}.html`,
    `${served}/index.html`,
    ...unprefixed,
  );
  if (found) return workspace.resolveAnchor(found, link);
  const isAsset = link.kind === 'image' || (isAttachment(path) && !path.endsWith('.html'));
  if (isAsset) return missingUnlessBuilt(workspace, link.path.startsWith('/') ? served : path, link);
  if (hasRewrites || (!paths.isInside(src, path) && !isMarkdown(path))) return UNKNOWN;
  for (
    let above = paths.dirname(page);
    paths.isInside(src, above) && above !== paths.dirname(above);
    above = paths.dirname(above)
  ) {
    if (workspace.view(hasDynamicRoutes, above)) return UNKNOWN;
    if (workspace.kind(above)) break;
  }
  return missingUnlessBuilt(workspace, link.path.endsWith('/') ? `${page}/index.md` : `${page}.md`, link);
}

export const vitepress: Flavor = {
  name: 'vitepress',
  markers: [
    ...['config', 'config/index'].flatMap((name) =>
      ['mts', 'ts', 'mjs', 'js'].map((ending) => `.vitepress/${name}.${ending}`),
    ),
    '.vitepress',
  ],
  publishes: ({ site, path }) =>
    paths.isInside(configOf(site).src, path) && path !== paths.join(site.root, 'README.md'),
  pageSyntax: ({ site }) => ({
    dialect: 'gfm',
    templates: 'vue',
    generated: true,
    extensions: [
      'comment-includes',
      'colon-fences',
      'toc-marker',
      'attributes',
      'callouts',
      /math|katex/i.test(site.markerText ?? '') ? 'math' : '',
    ],
  }),
  addFacts(_, facts) {
    if (facts.calls?.some(({ name }) => name !== 'Badge')) facts.unknownAnchors = true;
  },
  slugs: (site) => configOf(site).slugs,
  suppliesAnchor: (fragment, { site }, workspace) =>
    /^(?:fn(?:ref)?\d+|VPContent|app)$/.test(fragment) ||
    workspace.view(templateIds, paths.join(site.root, '.vitepress/theme')).has(fragment),
  resolve,
  spellPath(link, from, target) {
    const { src } = configOf(from.site);
    if (link.path.startsWith('@')) return `@/${paths.relative(src, target)}`;
    const spell = (path: string, slash = false) => spellLike(link, paths.dirname(from.path), src, path, slash);
    if (link.kind === 'include') return spell(target);
    const assets = paths.join(src, 'public');
    if (paths.isInside(assets, target)) return `/${paths.relative(assets, target)}`;
    if (!isMarkdown(target) || isMarkdown(link.path)) return spell(target);
    if (link.path.endsWith('.html')) return spell(`${withoutExtension(target)}.html`);
    const isFolder = target.endsWith('/index.md') && !link.path.endsWith('index');
    return spell(isFolder ? paths.dirname(target) : withoutExtension(target), isFolder);
  },
  includes: { hint: /@include:/ },
};
