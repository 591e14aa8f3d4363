import type { Range } from '@kblint/core';
import type { MarkdownAnchor } from '../facts/anchors.ts';
import { isLocal, isTemplated, type MarkdownLinkDraft, type MarkdownLinkSyntax, plainTarget } from '../facts/link.ts';

// Sphinx's directives and roles mean the same in MyST and in reStructuredText.

/** Its text has no white space at either end, and stands at `start`. */
export interface Line {
  text: string;
  start: number;
  indent: number;
}

export interface SphinxDirective {
  name: string;
  argument: Line;
  options: ReadonlyMap<string, string>;
  body: readonly Line[];
}

/** A link may call a place by this. An `object` is a class, a function or the like. */
export interface SphinxName extends Range {
  kind: 'label' | 'title' | 'term' | 'object';
  name: string;
}

/** This is what a text gives to the link graph. A role's link has `isRole` in its `data`. */
export interface SphinxText {
  links: MarkdownLinkDraft[];
  names: SphinxName[];
  /** These are the paths of the files whose text it takes in. */
  includes: string[];
  /** A toctree lists the documents whose names fit these patterns. */
  globs: string[];
}

/** Returns the lines of a text that stands at `start`. A tab reaches the next multiple of eight. */
export function linesOf(text: string, start: number): Line[] {
  let offset = start;
  return text.split('\n').map((written) => {
    const margin = written.slice(0, written.length - written.trimStart().length);
    const indent = [...margin].reduce((width, each) => (each === '\t' ? width + 8 - (width % 8) : width + 1), 0);
    const line = { text: written.trim(), start: offset + margin.length, indent };
    offset += written.length + 1;
    return line;
  });
}

/** Returns a name that stands on a line. */
export const nameAt = ({ text, start }: Line, kind: SphinxName['kind'], name = text): SphinxName => ({
  kind,
  name,
  start,
  end: start + text.length,
});

/** Unicode does not take these letters apart. */
const SPELLED: Record<string, string> = { ß: 'sz', æ: 'ae', œ: 'oe', ø: 'o', đ: 'd', ħ: 'h', ı: 'i', ł: 'l', ŧ: 't' };

/** Returns the id that Docutils makes of a name: ASCII letters, digits and dashes, with a letter first. */
export const docutilsId = (name: string): string =>
  name
    .toLowerCase()
    .normalize('NFKD')
    .replace(/\P{ASCII}/gu, (letter) => SPELLED[letter] ?? '')
    .replace(/[^a-z\d]+/g, '-')
    .replace(/^[-\d]+|-$/g, '');

/** Returns the anchors that some names make, apart from their lines and columns. */
export const anchorsOf = (names: readonly SphinxName[]): (Range & Pick<MarkdownAnchor, 'id' | 'kind' | 'aliases'>)[] =>
  names
    .filter(({ kind }) => kind !== 'term')
    .map(({ kind, name, start, end }) => ({
      kind: 'explicit',
      id: kind === 'title' ? docutilsId(name) : name,
      aliases: [docutilsId(name)],
      start,
      end,
    }));

/** Takes the target from `name` or `text <name>`. A label may run over several lines. */
function targetIn(written: string, start: number) {
  const match = /<([^<>]+)>\s*$/.exec(written);
  const target = plainTarget(match?.[1] ?? written, start + (match ? match.index + 1 : 0), '');
  return { ...target, path: target.path.replace(/\s*\n\s*/g, ' ') };
}

const ROLES = new Map<string, MarkdownLinkSyntax>([
  ['doc', 'doc'],
  ['ref', 'ref'],
  ['numref', 'ref'],
  ['download', 'directive'],
]);

/** Returns the link of a role whose content stands at `start`, if it makes one. A `!` turns that off. */
export function roleLinks(role: string, content: string, start: number): MarkdownLinkDraft[] {
  const syntax = ROLES.get(role.replace(/^std:/, ''));
  const target = targetIn(content, start);
  // A label may hold a colon, which in a path would end a scheme or the name of another project.
  const isOwn = syntax === 'ref' ? !isTemplated(target.path) : isLocal(target.path);
  return syntax && isOwn && !content.startsWith('!')
    ? [{ kind: 'link', syntax, ...target, data: { isRole: true } }]
    : [];
}

const FILE_DIRECTIVES = new Map<string, Pick<MarkdownLinkDraft, 'kind' | 'data'>>([
  ['include', { kind: 'include' }],
  ['literalinclude', { kind: 'include', data: 'code' }],
  ['image', { kind: 'image' }],
  ['figure', { kind: 'image' }],
]);

const GLOB = /[*?[]/;

function linksOf({ name, argument, options, body }: SphinxDirective): MarkdownLinkDraft[] {
  const file = FILE_DIRECTIVES.get(name);
  // An included file may ask for its links to be read from where it lies.
  const partial = name.endsWith('include') && options.size > 0;
  if (file) return [{ syntax: 'directive', ...file, ...plainTarget(argument.text, argument.start, ''), partial }];
  const entries = name === 'toctree' ? body.filter(({ text }) => !/^\.\.(?: |$)/.test(text)) : [];
  return entries.map(({ text, start }) => ({ kind: 'link', syntax: 'doc', ...targetIn(text, start) }));
}

/** This fits `class`, `py:function`, `automethod` and `envvar`. */
const DESCRIBES =
  /^(?:(?:py|js|c|cpp|rst|std):(?!current|namespace)[\w:]+|auto(?!summary)\w+|module|class|exception|function|decorator|(?:class|static)?method|attribute|property|data|envvar|confval)$/;
/** This takes `pot.fill` from `async pot.fill(water) -> None`. */
const OBJECT_NAME = /([\w.-]+)\s*(?:[([=]|:\s|$)/;

function namesOf({ name, argument, options, body }: SphinxDirective): SphinxName[] {
  const label = options.get('name') ?? options.get('label') ?? (name === 'figure-md' ? argument.text : '');
  const object = DESCRIBES.test(name) ? OBJECT_NAME.exec(argument.text)?.[1] : undefined;
  const written = name === 'glossary' ? body.filter(({ text }) => text !== '' && !text.startsWith(':')) : [];
  const terms = written.filter(({ indent }) => indent === written[0]?.indent);
  return [
    ...(label ? [nameAt(argument, 'label', label)] : []),
    ...(object ? [nameAt(argument, 'object', object)] : []),
    ...terms.map((line) => nameAt(line, 'term', line.text.split(' : ')[0])),
  ];
}

/** Adds the links and names of a directive to those of its text. */
export function addDirective(directive: SphinxDirective, { links, names, includes, globs }: SphinxText): void {
  if (directive.name === 'include') includes.push(directive.argument.text);
  const isPattern = ({ syntax, path }: MarkdownLinkDraft) => (syntax === 'doc' ? GLOB.test(path) : path.includes('*'));
  for (const link of linksOf(directive).filter(({ path }) => isLocal(path) && path !== 'self')) {
    if (!isPattern(link)) links.push(link);
    else if (directive.options.has('glob')) globs.push(link.path);
  }
  for (const name of namesOf(directive)) names.push(name);
}
