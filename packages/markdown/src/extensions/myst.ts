import type { Document, Facts, Range } from '@kblint/core';
import type { MarkdownAnchor } from '../facts/anchors.ts';
import { isLocal, markdownLink, plainTarget } from '../facts/link.ts';
import { type Mask, rangeOf } from '../host-syntax/mask.ts';
import { maskLines } from './lines.ts';
import { readRst } from './rst.ts';
import { addDirective, anchorsOf, docutilsId, type Line, linesOf, roleLinks, type SphinxText } from './sphinx.ts';

// MyST's directives, roles, labels and comments.

/** The directives of Sphinx and its usual extensions whose body is Markdown. In colon fences, any is that holds no code. */
const HOLDS_PROSE =
  /^(?:admonition|attention|caution|danger|error|hint|important|note|seealso|tip|warning|todo|version\w+|deprecated|figure(?:-md)?|table|list-table|glossary|only|container|div|topic|sidebar|margin|epigraph|highlights|pull-quote|hlist|dropdown|toggle|card|grid.*|tabs?|tab-\w+|group-tab|exercise|solution|prf:\w+)$/;
const HOLDS_CODE = /code|^(?:math|mermaid|raw|eval-rst|toctree|graphviz|csv-table|.*include|.*literal|auto.*)$/;

const FENCE = /^([ \t>]*(?:[-*+] +|\d+\. +)*)(`{3,}|~{3,}|:{3,})(.*)$/gm;
const OPTIONS = /(?:\n[ \t>]*---\n[\s\S]*?\n[ \t>]*---(?=\n)|(?:\n[ \t>]*:[\w-]+:(?: .*)?(?=\n))+)?/y;

interface Directive {
  name: string;
  fence: string;
  /** From the fence to the end of its options. */
  head: Range;
  argument: Range;
  closing?: Range;
  isProse: boolean;
}

function directivesIn(text: string, base: number): Directive[] {
  const all: Directive[] = [];
  const open: Directive[] = [];
  for (const { 0: line, 1: prefix = '', 2: fence = '', 3: rest = '', index } of text.matchAll(FENCE)) {
    const [start, end] = [index + prefix.length, index + line.length];
    if (start < base || (fence[0] === '`' && rest.includes('`') && !rest.startsWith('{'))) continue;
    // The outermost block that such a fence can close ends here, and with it all that it holds.
    const closed =
      rest.trim() === ''
        ? open.findLastIndex((each) => each.fence[0] === fence[0] && each.fence.length <= fence.length)
        : -1;
    if (closed >= 0) for (const each of open.splice(closed).slice(0, 1)) each.closing = { start, end };
    if (closed >= 0 || open.at(-1)?.isProse === false) continue;
    const [written = '', name = ''] = /^ *\{([\w:-]+)\} */.exec(rest) ?? [];
    OPTIONS.lastIndex = end;
    OPTIONS.test(text);
    const isProse = fence[0] === ':' ? !HOLDS_CODE.test(name) : HOLDS_PROSE.test(name);
    const argument = { start: start + fence.length + written.length, end };
    const directive = { name, fence, head: { start, end: name ? OPTIONS.lastIndex : end }, argument, isProse };
    all.push(directive);
    open.push(directive);
  }
  return all;
}

const LABEL = /\(([^\s()]+(?: [^\s()]+)*)\)=(?=[ \t]*$)/gm;
const COMMENT = /^%.*|^\+\+\+.*/gm;

export function maskMyst(mask: Mask): void {
  const { text } = mask;
  for (const { fence, head, closing, isProse } of text.includes('{') || text.includes(':::')
    ? directivesIn(text, mask.base)
    : []) {
    const id = /\n[ \t>]*:?(?:name|label): +(.*\S)/.exec(text.slice(head.start, head.end))?.[1];
    if (!closing || (!isProse && fence[0] !== ':')) continue;
    mask.raw(isProse ? head : { start: head.start, end: closing.end }, 'fence', { shape: 'block', id });
    if (isProse) mask.raw(closing, 'fence', { shape: 'block' });
  }
  maskLines(mask, ')=', LABEL, 'label', ([, id]) => id);
  for (const match of mask.matches('', COMMENT))
    if (match[0].length > 2) mask.raw(rangeOf(match), 'directive', { shape: 'block' });
}

/** This fits `:name: soil`, and `name: soil` between two lines of dashes. */
const OPTION = /^[ \t>]*:?([\w-]+):(?: +(.*\S))?/gm;

/** Returns the links and names of a page's directives, with those of the reStructuredText in `{eval-rst}`. */
export function readDirectives(text: string): SphinxText {
  const found: SphinxText = { links: [], names: [], includes: [], globs: [] };
  for (const { name, head, argument, closing } of directivesIn(text, 0)) {
    const content = closing && name ? text.slice(head.end, closing.start).replace(/^[ \t>]*>/gm, blank) : '';
    const written = text.slice(argument.end, head.end).matchAll(OPTION);
    const options = new Map(Array.from(written, ([, key = '', value = '']) => [key, value]));
    const [line] = linesOf(text.slice(argument.start, argument.end), argument.start) as [Line];
    addDirective({ name, argument: line, options, body: linesOf(content, head.end) }, found);
    if (name !== 'eval-rst') continue;
    const { links, names, includes, globs } = readRst(content, head.end);
    found.links.push(...links);
    found.names.push(...names);
    found.includes.push(...includes);
    found.globs.push(...globs);
  }
  return found;
}

const blank = (quoteMarks: string) => ' '.repeat(quoteMarks.length);

export function addMystLinks(document: Document, facts: Facts): void {
  const { text } = document;
  const { links: drafts, names } = readDirectives(text);
  for (const { start, end } of document.nodes('inlineCode')) {
    const role = /\{([\w:]+)\}$/.exec(text.slice(Math.max(0, start - 14), start))?.[1];
    if (role) drafts.push(...roleLinks(role, text.slice(start + 1, end - 1), start + 1));
  }
  for (const node of document.nodes('link')) {
    const [scheme = '', path = ''] = /^(?:project|path):(.+)/.exec(node.url) ?? [];
    const at = scheme ? document.slice(node).lastIndexOf(path) : -1;
    if (at >= 0 && isLocal(path))
      drafts.push({ kind: 'link', syntax: 'inline', ...plainTarget(path, node.start + at) });
  }
  for (const draft of drafts)
    facts.links.push(
      markdownLink(document, { start: draft.pathStart, end: draft.fragmentEnd ?? draft.pathEnd }, draft),
    );
  // `{.external}` keeps a link as it is written.
  for (const link of facts.links) if (text.startsWith('{.external', link.end)) link.optional = true;
  // The page has a label under the id that Docutils makes of it.
  for (const anchor of facts.anchors as MarkdownAnchor[])
    if (anchor.kind === 'explicit' || anchor.explicit) anchor.aliases = [docutilsId(anchor.id)];
  const known = new Set(facts.anchors.map(({ id }) => id));
  for (const anchor of anchorsOf(names))
    if (!known.has(anchor.id)) facts.anchors.push({ ...anchor, ...document.place(anchor) });
}
