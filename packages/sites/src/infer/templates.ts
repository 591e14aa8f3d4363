import type { Call, Workspace } from '@kblint/core';
import { lettersOf } from '../site/slugs.ts';

/** The text of a template or component says this about the ids that it makes. */
export interface Template {
  path: string;
  ids: Set<string>;
  /** These ids have something filled in. Each is the pieces of text around that. */
  patterns: string[][];
  /** It has headings, or ids that are worked out. */
  makesIds: boolean;
  /** It goes through data that no page spells out. */
  readsData: boolean;
  /** It writes out the text of other files. */
  readsPages: boolean;
  letters: string;
  /** It uses these partials and components. */
  uses: Omit<Call, 'values'>[];
}

const COMMENT = /\{\{-?\s*\/\*[\s\S]*?\*\/\s*-?\}\}|^[ \t]*\/\/.*/gm;
/** This fits `id="a"`, `<a name='a'>` and ``id={`a`}``. */
const ID = /(?<![\w.:-])(?:id=|<a name=)(?:"((?:\{\{.*?\}\}|[^"\n])*)"|'([^'\n]*)'|\{`([^`]*)`\})/g;
const FILLED_IN = /\{\{.*?\}\}|\{%.*?%\}|\$\{.*?\}/;
/** This fits `id={slug}`, `:id="slug"`, `{#{{ slug }}}`, `<Heading>` and `## Title`. */
const COMPUTED_ID =
  /(?<![\w.-])id=\{(?![`{%])|\s(?:v-bind)?:id=|\{#[{$]|<(?:Heading|H[1-6]|Anchor\w*)\b|^[ \t]*#{1,6} +\S/m;
const TEMPLATE_LOOP = /\{\{-?\s*range\b|\{%-?\s*for\b/;
const SCRIPT_LOOP = /\.map\(|\bv-for=|\{#each\b/;
/** This fits `from './tools.json'`, `fetch(…)`, `await` and `usePluginData(…)`. */
const DATA_SOURCE = /\bfrom\s*['"][^'"\n]*(?:\.json|\.ya?ml|data\b)|\bfetch\(|\bawait\b|\buse\w*Data\(/;
/** This fits Hugo's `$page.Content` and `readFile`, and Zola's `load_data(…)`. */
const READS_PAGES =
  /\.(?:RawContent|RenderShortcodes|Content)\b(?<!\b[A-Z]\w*\.Content)|\b[rR]eadFile\b|\bload_data\(|\bresources\.GetRemote\b/;
const PARTIAL = /\b(?:partial(?:Cached)?|include(?:_cached)?)\s+["']?([\w./-]+)/g;
const IMPORT = /^[ \t]*import\s+([\w$\s,{}]+?)\s*from\s*['"]([^'"\n]+)['"]/gm;
/** This fits `export function Note`, and `Note: (` in a table of components. */
const DECLARATION =
  /^(?:export\s+(?:default\s+)?)?(?:async\s+)?(?:function|const|class)\s+([\w$]+)|^ {2}([A-Z]\w+): \(/gm;

/** Tells whether a script gets data from elsewhere. */
export const importsData = (text: string): boolean => DATA_SOURCE.test(text);

/** Returns the source of each thing that a script declares at its top, or in a table of components, by name. */
export function declarationsIn(workspace: Workspace, path: string): Map<string, string> {
  const text = /\.(?:[cm]?[jt]sx?|mdx?)$/.test(path) ? (workspace.readText(path) ?? '') : '';
  const starts = [...text.matchAll(DECLARATION)];
  // In a page, a declaration ends with its block.
  const sourceAt = (start: number, end?: number) =>
    text.slice(start, end).replace(/\.mdx?$/.test(path) ? /\n\n(?=\S)[\s\S]*/ : /^\b$/, '');
  return new Map(
    starts.map(({ 1: declared, 2: name = declared ?? '', index }, at) => [
      name,
      sourceAt(index, starts[at + 1]?.index),
    ]),
  );
}

/** Reads a template. The key is a path, then perhaps `\0` and the name of one of the file's declarations. */
export function templateAt(workspace: Workspace, key: string): Template {
  const [path = '', name = ''] = key.split('\0');
  const whole = workspace.readText(path) ?? '';
  const text = (workspace.view(declarationsIn, path).get(name) ?? whole).replace(COMMENT, '');
  const written = Array.from(text.matchAll(ID), (match) => (match[1] ?? match[2] ?? match[3] ?? '').split(FILLED_IN));
  const patterns = written.filter((pieces) => pieces.length > 1);
  const isFixed = (pieces: string[]) => /[a-z]{2}/i.test(pieces.join(''));
  const sources = new Map(
    Array.from(whole.matchAll(IMPORT)).flatMap(
      ([, names = '', source]) => names.match(/\b[A-Z]\w*/g)?.map((each) => [each, source] as const) ?? [],
    ),
  );
  const tags = new Set(Array.from(text.matchAll(/<([A-Z]\w*)/g), ([, tag = '']) => tag));
  return {
    path,
    ids: new Set(written.flatMap((pieces) => (pieces.length === 1 ? pieces : []))),
    patterns: patterns.filter(isFixed),
    makesIds: !patterns.every(isFixed) || COMPUTED_ID.test(text),
    readsData: TEMPLATE_LOOP.test(text) || (SCRIPT_LOOP.test(text) && importsData(whole)),
    readsPages: READS_PAGES.test(text),
    letters: lettersOf(text),
    uses: [
      ...Array.from(tags, (tag) => ({ name: tag, source: sources.get(tag) })),
      ...Array.from(text.matchAll(PARTIAL), ([, partial = '']) => ({ name: partial })),
    ],
  };
}

/** Returns the ids that are written out in the templates below a folder. */
export function layoutIds(workspace: Workspace, folder: string): Set<string> {
  const templates = workspace
    .filesUnder(folder)
    .filter((path) => /\.(?:html|hbs|vue|astro|liquid|njk|webc|[jt]sx?)$/.test(path));
  return new Set(
    templates.flatMap((path) =>
      Array.from(workspace.readText(path)?.matchAll(ID) ?? [], (match) => match[1] ?? match[2] ?? ''),
    ),
  );
}
