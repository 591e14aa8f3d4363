import { type FileContext, type Link, paths, type Resolution, UNKNOWN, type Workspace } from '@kblint/core';
import { componentsOf } from '../facts/elements.ts';
import { type LinkDraft, plainTarget } from '../facts/link.ts';
import { maskAttributes } from '../host-syntax/attributes.ts';
import { isAlone, type Mask, rangeOf } from '../host-syntax/mask.ts';
import { maskColonFences, maskLines, maskTemplate, tagPattern } from '../host-syntax/templates.ts';
import { findFile, isAttachment, isMarkdown } from '../links/files.ts';
import type { Slugs } from '../links/slugs.ts';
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
  const slugs: Slugs = {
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

const INCLUDE = /(<!--[ \t]*@include:[ \t]*)([^\s#{][^\n#{>]{0,300}?)([#{][^\n>]{0,100}?)?[ \t]*-->/g;
const CODE_IMPORT = /(?<=^|[ \t>])(<<<[ \t]*)([^\s#{[<][^\n#{[]*)(?:.*\S)?/gm;
const INTERPOLATION = tagPattern(['\\{\\{', '\\}\\}']);

function maskVitePress(mask: Mask): void {
  const include = (match: RegExpExecArray, details: Partial<LinkDraft>): LinkDraft => {
    const [, opening = '', path = ''] = match;
    return { kind: 'include', syntax: 'include', ...plainTarget(path, match.index + opening.length), ...details };
  };
  for (const match of mask.matches('@include:', INCLUDE)) {
    const range = rangeOf(match);
    // One that is not found is left as it is, which is how pages show the syntax in code.
    const link = include(match, { partial: match[3] !== undefined, optional: mask.isCode(range.start) });
    mask.raw(range, 'include', { shape: isAlone(mask.text, range) ? 'block' : 'word', preprocessed: true, link });
  }
  for (const match of mask.matches('<<<', CODE_IMPORT)) {
    const range = rangeOf(match);
    if (isAlone(mask.text, range))
      mask.raw(range, 'include', { shape: 'block', link: include(match, { data: 'code', partial: true }) });
  }
  maskColonFences(mask);
  maskLines(mask, '[[', /\[\[toc\]\]/gi, 'toc');
  for (const match of mask.matches('{{', INTERPOLATION))
    if (!match[0].includes('`')) maskTemplate(mask, rangeOf(match));
  maskAttributes(mask, 'anywhere');
}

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
  freeCallouts: true,
  mask: maskVitePress,
  publishes: ({ site, path }) =>
    paths.isInside(configOf(site).src, path) && path !== paths.join(site.root, 'README.md'),
  addFacts(document, facts) {
    if (componentsOf(document).some((name) => name !== 'Badge')) facts.unknownAnchors = true;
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
