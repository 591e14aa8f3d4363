import type { Call, Workspace } from '@kblint/core';

/** What the text of a template or component says about the ids that it makes. */
export interface Template {
  path: string;
  ids: Set<string>;
  /** Ids with something filled in, each as the pieces of text around that. */
  patterns: string[][];
  /** It has headings, or ids that are worked out. */
  makesIds: boolean;
  loops: boolean;
  /** It writes out the text of other files. */
  readsPages: boolean;
  /** The partials and components that it uses. */
  uses: Omit<Call, 'values'>[];
}

const ID = /(?<![\w.:-])(?:id=|<a name=)(?:"((?:\{\{.*?\}\}|[^"\n])*)"|'([^'\n]*)'|\{`([^`]*)`\})/g;
const FILLED_IN = /\{\{.*?\}\}|\{%.*?%\}|\$\{.*?\}/;
const COMPUTED_ID =
  /(?<![\w.-])id=\{(?![`{%])|\s(?:v-bind)?:id=|\{#[{$]|<(?:Heading|H[1-6]|Anchor\w*)\b|^[ \t]*#{1,6} +\S/m;
const LOOP = /\.map\(|\{\{-?\s*range\b|\{%-?\s*for\b|\bv-for=|\{#each\b/;
const READS_PAGES =
  /\.(?:RawContent|RenderShortcodes|Content)\b|\b[rR]eadFile\b|\bload_data\(|\bresources\.GetRemote\b/;
const PARTIAL = /\b(?:partial(?:Cached)?|include(?:_cached)?)\s+["']?([\w./-]+)/g;
const IMPORT = /^[ \t]*import\s+([\w$\s,{}]+?)\s*from\s*['"]([^'"\n]+)['"]/gm;

/** A view. */
export function templateAt(workspace: Workspace, path: string): Template {
  const text =
    workspace.readText(path)?.replace(/\{\{-?\s*\/\*[\s\S]*?\*\/\s*-?\}\}|^[ \t]*(?:\/\/| \*).*/gm, '') ?? '';
  const written = Array.from(text.matchAll(ID), (match) => (match[1] ?? match[2] ?? match[3] ?? '').split(FILLED_IN));
  const patterns = written.filter((pieces) => pieces.length > 1);
  const isFixed = (pieces: string[]) => /[a-z]{2}/i.test(pieces.join(''));
  const imported = Array.from(text.matchAll(IMPORT)).flatMap(([, names = '', source]) =>
    (names.match(/\b[A-Z]\w*/g) ?? []).filter((name) => text.includes(`<${name}`)).map((name) => ({ name, source })),
  );
  return {
    path,
    ids: new Set(written.flatMap((pieces) => (pieces.length === 1 ? pieces : []))),
    patterns: patterns.filter(isFixed),
    makesIds: !patterns.every(isFixed) || COMPUTED_ID.test(text),
    loops: LOOP.test(text),
    readsPages: READS_PAGES.test(text),
    uses: [...imported, ...Array.from(text.matchAll(PARTIAL), ([, name = '']) => ({ name }))],
  };
}

/** A view: the ids that are written out in the templates below a folder. */
export function layoutIds(workspace: Workspace, folder: string): Set<string> {
  const templates = workspace
    .filesUnder(folder)
    .filter((path) => /\.(?:html|hbs|vue|astro|liquid|njk|webc|[jt]sx?)$/.test(path));
  return new Set(templates.flatMap((path) => [...workspace.view(templateAt, path).ids]));
}
