import {
  type Anchor,
  appendTo,
  type Call,
  isIndexPage,
  isSlip,
  paths,
  quote,
  type Workspace,
  withoutIndex,
} from '@kblint/core';
import { isMarkdown } from '@kblint/markdown';
import { findFile } from '../resolve/files.ts';
import { type DescribedSite, siteView } from '../site/described-site.ts';
import { lettersOf } from '../site/slugs.ts';
import { declarationsIn, importsData, type Template, templateAt } from './templates.ts';

// This guesses which ids a component, shortcode or included template may give a page. Its source is read as text.

const SOURCE = /\.(?:[cm]?[jt]sx?|vue|astro|svelte|html|md|mdx|njk|liquid|webc|gotmpl)$/;
const ENDINGS = ['', '.tsx', '.jsx', '.ts', '.js', '.vue', '.astro', '.mdx'].flatMap((each) => [each, `/index${each}`]);
/** Further down, components are buttons and icons that no one links to. */
const DEPTH = 3;

/** The sources are keyed by the letters of their names, with and without the folders above. */
const sourcesOf = siteView((workspace, site: DescribedSite) => {
  const sources = new Map<string, string[]>();
  for (const name of site.description.components?.folders ?? []) {
    const folder = paths.join(site.root, name);
    for (const path of workspace.filesUnder(folder).filter((each) => SOURCE.test(each))) {
      const stem = withoutIndex(paths.relative(folder, path).replace(/\.[^/]*$/, ''), ['index']).replace(/\/$/, '');
      for (const key of new Set([stem, paths.basename(stem)].map(lettersOf))) appendTo(sources, key, path);
    }
  }
  return sources;
});

/** The scripts in those folders declare these components, whatever the files are called. */
const declaredIn = siteView((workspace, site: DescribedSite) => {
  const scripts = new Set([...sourcesOf(workspace, site).values()].flat());
  return new Map(
    [...scripts].flatMap((path) =>
      Array.from(workspace.view(declarationsIn, path).keys(), (name) => [name, path] as const),
    ),
  );
});

function importedFile(source: string, from: string, site: DescribedSite, workspace: Workspace): string | undefined {
  const aliases = Object.entries({ '/': '.', ...site.description.components?.aliases });
  const [prefix, folder] = aliases.find(([each]) => source.startsWith(each)) ?? [];
  if (!prefix && !source.startsWith('.')) return undefined;
  const base = prefix
    ? paths.join(site.root, `${folder}/${source.slice(prefix.length)}`)
    : paths.join(paths.dirname(from), source);
  return findFile(workspace, site.root, ...ENDINGS.map((ending) => base + ending));
}

/** An import such as `./a`, `~/a` or `@/a` is no package's, though its alias may not be known. */
const OWN_MODULE = /^(?:[./~#$]|@\/|@site\/|@?components\b|src\/)/;

/** Returns the key of the template that a file means by a name. */
function sourceOf(
  { name, source }: Omit<Call, 'values'>,
  from: string,
  site: DescribedSite,
  workspace: Workspace,
): string | undefined {
  const stem = name.replace(/\.\w+$/, '');
  const declares = (path: string) => workspace.view(declarationsIn, path).has(stem);
  const byName = () =>
    sourcesOf(workspace, site).get(lettersOf(stem))?.[0] ??
    (/^[A-Z]/.test(stem) ? declaredIn(workspace, site).get(stem) : undefined);
  const imported = source === undefined ? undefined : importedFile(source, from, site, workspace);
  // A module may only gather others.
  const isGatherer =
    imported !== undefined && /\.[jt]s$/.test(imported) && isIndexPage(imported) && !declares(imported);
  const isLookedUp = source === undefined || isGatherer || (!imported && OWN_MODULE.test(source));
  const path = source === undefined && declares(from) ? from : ((isLookedUp ? byName() : undefined) ?? imported);
  return path && (declares(path) && stem === name ? `${path}\0${stem}` : path);
}

/** Returns a template with all that it uses in turn. */
function templatesFrom(key: string, site: DescribedSite, workspace: Workspace): Template[] {
  const depths = new Map([[key, 0]]);
  for (const [each, depth] of depths) {
    const { path, uses } = workspace.view(templateAt, each);
    for (const use of depth < DEPTH ? uses : []) {
      const source = sourceOf(use, path, site, workspace);
      // A shortcode that calls its own name means the partial of that name.
      const meant =
        source === path ? sourcesOf(workspace, site).get(lettersOf(use.name.replace(/\.\w+$/, ''))) : source;
      for (const next of [meant ?? []].flat()) if (!depths.has(next)) depths.set(next, depth + 1);
    }
  }
  return Array.from(depths.keys(), (each) => workspace.view(templateAt, each));
}

/** Tells whether an id starts with the first of these pieces, and has the others in order. */
export function fitsPieces(pieces: readonly string[], id: string): boolean {
  const letters = lettersOf(id);
  let from = 0;
  return pieces.map(lettersOf).every((piece, index) => {
    const at = letters.indexOf(piece, from);
    from = at + piece.length;
    return index === 0 ? at === 0 : at >= 0;
  });
}

/** Returns the letters of a text, without those of its own links to fragments. */
const lettersIn = (workspace: Workspace, path: string) =>
  lettersOf(workspace.readText(path)?.replace(/\S#[^\s)"'>]+/g, '') ?? '');

const pagesByLetters = siteView((workspace, site: DescribedSite) => {
  const pages = new Map<string, string[]>();
  for (const path of new Set(site.sections.flatMap(({ path }) => workspace.documentsUnder(path))))
    appendTo(pages, lettersOf(paths.basename(path).replace(/\.\w+$/, '')), path);
  return pages;
});

/** Returns the pages and files that a call's arguments name: by their paths, or else as the last part of one. */
function filesNamedBy(values: readonly string[], page: string, site: DescribedSite, workspace: Workspace): string[] {
  const folders = [paths.dirname(page), site.sectionOf(page)?.path ?? site.root, site.root];
  return values.flatMap((value) => {
    const bases = folders.map((folder) => paths.join(folder, value));
    const candidates = bases.flatMap((base) => [base, `${base}.md`, `${base}/index.md`, `${base}/_index.md`]);
    return findFile(workspace, site.root, ...candidates) ?? pagesByLetters(workspace, site).get(lettersOf(value)) ?? [];
  });
}

/** This takes `intro` from `"parts/intro.md"`. */
const PAGE_NAME = /[\w-]+(?=\.md")/g;

/** A page lacks this id, and has these others. */
export interface IdQuestion {
  id: string;
  headings: readonly Anchor[];
  site: DescribedSite;
  workspace: Workspace;
}

/** A fragment that is one slip from an id of the page is meant for that, whatever a component might make. */
export const isNearHeading = ({ id, headings }: Pick<IdQuestion, 'id' | 'headings'>): boolean =>
  headings.some((heading) => isSlip(id, heading.id));

/** Tells whether a template in the repository may write an id. */
export function mayWrite(question: IdQuestion, source: string, call: Call, page: string): boolean {
  const { id, site, workspace } = question;
  const letters = lettersOf(id.replace(/[-_]\d+$/, ''));
  const standsIn = (path: string) => workspace.view(lettersIn, path).includes(letters);
  const hasData = importsData(
    workspace
      .readText(page)
      ?.match(/^import .*/gm)
      ?.join('\n') ?? '',
  );
  return templatesFrom(source, site, workspace).some((template) => {
    const { path, ids, patterns, makesIds, readsData, readsPages } = template;
    if (ids.has(id) || patterns.some((pieces) => fitsPieces(pieces, id))) return true;
    if (isNearHeading(question)) return false;
    // The component that was called may name the page itself, and hand it on.
    const names = () => [...call.values, ...(workspace.readText(source)?.match(PAGE_NAME) ?? [])];
    const named = readsPages ? filesNamedBy(names(), page, site, workspace) : [];
    if (readsPages && (named.length === 0 || named.some(standsIn))) return true;
    // Without data from elsewhere, an id is made of words that stand in the template or on the page.
    if (makesIds && (readsData || hasData || standsIn(page))) return true;
    return (makesIds || isMarkdown(path)) && path !== page && template.letters.includes(letters);
  });
}

/** The argument of these tags names the template. */
const INCLUDES = /^(?:include|render)$/;
/** This fits `StarIcon`, `IconStar`, `react-icons/fa` and `star.svg`, but not `Lexicon`. */
const ICON = /(?:^|[a-z])Icons?(?:$|[A-Z])|(?<![A-Za-z])(?:hero|oct)?icons?\b|lucide|\.(?:svg|png|jpe?g)$/;

/** A component whose name ends so shows a picture, a player, an embedded page or a control, which have no ids to link to. */
const MEDIA =
  /(?:Image|Img|Logo|Video|Player|YouTube|Vimeo|Tweet|Embed|Sandpack|StackBlitz|CodePen|Mermaid|Chart|Button|Badge)$/;

/** Says why a page may have an id through one of its calls, if it may. */
export function callGap(question: IdQuestion, call: Call, page: string): string | undefined {
  const { id, site, workspace } = question;
  const { components } = site.description;
  if (!components || ICON.test(call.name) || ICON.test(call.source ?? '')) return undefined;
  const name = quote(call.name);
  const own = sourceOf(call, page, site, workspace);
  const sources =
    own || !INCLUDES.test(call.name)
      ? [own]
      : call.values.filter((value) => /\.\w+$/.test(value)).map((name) => sourceOf({ name }, page, site, workspace));
  const letters = lettersOf(id);
  const isTitle = () => call.values.some((value) => lettersOf(value) !== '' && letters.includes(lettersOf(value)));
  if (components.titled?.test(call.name) && isTitle()) return `${name} may make it from its title`;
  if (sources.some((source) => source && mayWrite(question, source, call, page))) return `${name} may make it`;
  if (sources.length > 0 && !sources.includes(undefined)) return undefined;
  const isStock = components.plain?.test(call.name) || components.titled?.test(call.name);
  if (isStock || MEDIA.test(call.name) || isNearHeading(question)) return undefined;
  // A component that only gets text can make an id only of that.
  const isOnPage = () => workspace.view(lettersIn, page).includes(lettersOf(id.replace(/[-_]\d+$/, '')));
  return call.isPlain && !isTitle() && !isOnPage()
    ? undefined
    : `${name} may make it, and its source is not in the repository`;
}
