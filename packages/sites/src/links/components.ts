import { appendTo, type Call, paths, quote, type Workspace } from '@kblint/core';
import { isMarkdown } from '@kblint/markdown';
import { type DescribedSite, siteView } from '../described-site.ts';
import { lettersOf } from '../slugs.ts';
import { findFile } from './files.ts';
import { type Template, templateAt } from './templates.ts';

// Which ids a component, shortcode or included template may give a page. Its source is read as text.

const SOURCE = /\.(?:[cm]?[jt]sx?|vue|astro|svelte|html|md|mdx|njk|liquid|webc|gotmpl)$/;
const ENDINGS = [
  '',
  '.tsx',
  '.jsx',
  '.ts',
  '.js',
  '.vue',
  '.astro',
  '.mdx',
  '/index.tsx',
  '/index.jsx',
  '/index.ts',
  '/index.js',
];
const DEPTH = 3;

/** By the letters of their names, with and without the folders above. */
const sourcesOf = siteView((workspace, site: DescribedSite) => {
  const sources = new Map<string, string[]>();
  for (const name of site.description.components?.folders ?? []) {
    const folder = paths.join(site.root, name);
    for (const path of workspace.filesUnder(folder).filter((each) => SOURCE.test(each))) {
      const stem = paths.relative(folder, path).replace(/(?:\/index)?\.[^/]*$/, '');
      for (const key of new Set([stem, paths.basename(stem)].map(lettersOf))) appendTo(sources, key, path);
    }
  }
  return sources;
});

function sourceOf(
  { name, source }: Omit<Call, 'values'>,
  from: string,
  site: DescribedSite,
  workspace: Workspace,
): string | undefined {
  const byName = (each: string) => sourcesOf(workspace, site).get(lettersOf(each))?.[0];
  if (source === undefined) return byName(name.replace(/\.\w+$/, ''));
  const aliases = Object.entries({ '/': '.', ...site.description.components?.aliases });
  const [prefix, folder] = aliases.find(([each]) => source.startsWith(each)) ?? [];
  const base =
    prefix && folder
      ? paths.join(site.root, `${folder}/${source.slice(prefix.length)}`)
      : paths.join(paths.dirname(from), source);
  const file =
    prefix || source.startsWith('.')
      ? findFile(workspace, site.root, ...ENDINGS.map((ending) => base + ending))
      : undefined;
  // An alias that is not known, or a module that only gathers others.
  const isOwn = /^(?:[.~#$]|@\/|@?components\b|src\/)/.test(source) || prefix;
  return file && !/\/index\.[jt]s$/.test(file) ? file : ((isOwn ? byName(name) : undefined) ?? file);
}

/** A template with all that it uses in turn. */
function templatesFrom(path: string, site: DescribedSite, workspace: Workspace): Template[] {
  const depths = new Map([[path, 0]]);
  for (const [each, depth] of depths) {
    for (const use of depth < DEPTH ? workspace.view(templateAt, each).uses : []) {
      const source = sourceOf(use, each, site, workspace);
      if (source && !depths.has(source)) depths.set(source, depth + 1);
    }
  }
  return Array.from(depths.keys(), (each) => workspace.view(templateAt, each));
}

/** Whether an id has these pieces, in order. */
export function fitsPieces(pieces: readonly string[], id: string): boolean {
  const letters = lettersOf(id);
  let from = 0;
  return pieces.map(lettersOf).every((piece) => {
    const at = letters.indexOf(piece, from);
    from = at + piece.length;
    return at >= 0;
  });
}

/** A view: the letters of a text, without those of its own links to fragments. */
const lettersIn = (workspace: Workspace, path: string) =>
  lettersOf(workspace.readText(path)?.replace(/\S#[^\s)"'>]+/g, '') ?? '');

/** The pages and files that a call's arguments name. */
function filesNamedBy({ values }: Call, page: string, site: DescribedSite, workspace: Workspace): string[] {
  const folders = [paths.dirname(page), site.sectionOf(page)?.path ?? site.root, site.root];
  return values.flatMap((value) => {
    const bases = folders.map((folder) => paths.join(folder, value));
    const candidates = bases.flatMap((base) => [base, `${base}.md`, `${base}/index.md`, `${base}/_index.md`]);
    return findFile(workspace, site.root, ...candidates) ?? [];
  });
}

/** Whether a template in the repository may write an id. */
export function mayWrite(
  id: string,
  source: string,
  call: Call,
  page: string,
  site: DescribedSite,
  workspace: Workspace,
): boolean {
  const letters = lettersOf(id.replace(/[-_]\d+$/, ''));
  const standsIn = (path: string) => workspace.view(lettersIn, path).includes(letters);
  return templatesFrom(source, site, workspace).some(({ path, ids, patterns, makesIds, loops, readsPages }) => {
    if (ids.has(id) || patterns.some((pieces) => fitsPieces(pieces, id))) return true;
    if (readsPages) {
      const named = filesNamedBy(call, page, site, workspace);
      if (named.length === 0 || named.some(standsIn)) return true;
    }
    return (makesIds || isMarkdown(path)) && ((makesIds && loops) || standsIn(path) || (makesIds && standsIn(page)));
  });
}

const ICON = /(?:^|[a-z])Icon(?:$|[A-Z])|icons?\b|lucide|\.(?:svg|png|jpe?g)$/;

/** Why a page may have an id through one of its calls, if it may. */
export function callGap(
  id: string,
  call: Call,
  page: string,
  site: DescribedSite,
  workspace: Workspace,
): string | undefined {
  const { components } = site.description;
  if (!components || ICON.test(call.name) || ICON.test(call.source ?? '')) return undefined;
  const name = quote(call.name);
  const isInline =
    !call.source &&
    new RegExp(`^export (?:const|function) ${call.name.replace(/\W.*/, '')}\\b`, 'm').test(
      workspace.readText(page) ?? '',
    );
  const source = isInline ? page : sourceOf(call, page, site, workspace);
  if (components.titled?.test(call.name)) {
    const letters = lettersOf(id);
    const isTitle = call.values.some((value) => lettersOf(value) !== '' && letters.includes(lettersOf(value)));
    if (isTitle) return `${name} may make it from its title`;
  }
  if (source && !isInline) return mayWrite(id, source, call, page, site, workspace) ? `${name} may make it` : undefined;
  if (isInline)
    return workspace.view(templateAt, page).makesIds && /\bid=\{/.test(workspace.readText(page) ?? '')
      ? `${name} may make it`
      : undefined;
  const isStock = components.plain?.test(call.name) || components.titled?.test(call.name);
  return isStock ? undefined : `${name} may make it, and its source is not in the repository`;
}
