import { createNode, type Node, type Range } from '@kblint/core';
import { parseAttributeList } from './attribute-list.ts';
import { ID, MACRO_START, WORD } from './grammar.ts';
import type { Macro, Scan } from './scan.ts';
import type { Prose, Span } from './spans.ts';

const ANCHOR = new RegExp(
  String.raw`(?<![\\[])\[\[\[?(${ID})(?:,([^[\]\n]+))? ?\]\]\]?|(?<![\\${WORD}:])anchor:(?!\S{200})(${ID})\[([^[\]\n]*)\]|(?<!\\)\[(?:\.[\w-]+)*#([${WORD}:{}-]+)[^[\]\n]{0,200}\](?=[#*_\x60+^~])`,
  'dgu',
);
const SHORTHAND = new RegExp(String.raw`(?<!\\)<<(?=[${WORD}#/.:{])`, 'gu');
const XREF = new RegExp(`${MACRO_START}xref:(?=[${WORD}#/.:{])`, 'gu');
const IMAGE = new RegExp(String.raw`${MACRO_START}image:(?![:\s[])`, 'g');
const LINK = new RegExp(String.raw`${MACRO_START}link:(?![:\s[])`, 'g');

interface MacroParts extends Range {
  target: Range;
  label: Range;
}

/** Finds `name:target[label]`. The target starts where `opener` ends, and may not reach past a match of `stop`. */
function findMacros(prose: Prose, opener: RegExp, stop: RegExp, toSpan: (parts: MacroParts) => Span): void {
  const nextStop = prose.finder(stop);
  const nextBracket = prose.finder(/(?<!\\)\]/g);
  prose.pass(opener, (match) => {
    const start = match.index + match[0].length;
    const open = nextStop(start);
    const close = prose.visible[open] === '[' && prose.visible[open - 1] !== ' ' ? nextBracket(open) : -1;
    if (close < 0) return undefined;
    const [target, label] = [
      { start, end: open },
      { start: open + 1, end: close },
    ];
    return toSpan({ start: match.index, end: close + 1, target, label });
  });
}

function noteMacro(scan: Scan, prose: Prose, syntax: Macro['syntax'], parts: Range & Pick<Macro, 'target' | 'label'>) {
  const label = parts.label && prose.absolute(parts.label);
  const macro: Macro = { syntax, target: prose.absolute(parts.target), label, ...prose.absolute(parts) };
  scan.macros.push(macro);
  return macro;
}

export function imageNode(scan: Scan, macro: Macro): Node {
  macro.attributes = parseAttributeList(macro.label ? scan.slice(macro.label) : '');
  const { named, positional } = macro.attributes;
  const id = named.get('id');
  if (id) scan.ids.push({ id, start: macro.start, end: macro.end });
  const fields = { url: scan.slice(macro.target), alt: named.get('alt') ?? positional[0] ?? '' };
  return createNode('image', macro.start, macro.end, { title: named.get('title'), ...fields });
}

export function findImages(scan: Scan, prose: Prose): void {
  findMacros(prose, IMAGE, /[[\n]/g, (parts) => {
    const node = imageNode(scan, noteMacro(scan, prose, 'image', parts));
    return { start: parts.start, end: parts.end, build: () => node };
  });
}

export function findAnchors(scan: Scan, prose: Prose): void {
  prose.pass(ANCHOR, (match) => {
    const [start = 0, end = 0] = match.indices?.[1] ?? match.indices?.[3] ?? match.indices?.[5] ?? [];
    const reftext = (match[2] ?? match[4])?.trim();
    scan.ids.push({ id: prose.source.slice(start, end), reftext, ...prose.absolute({ start, end }) });
    const build = (range: Range) => createNode('raw', range.start, range.end, { name: 'anchor', value: match[0] });
    return { start: match.index, end: match.index + match[0].length, build };
  });
}

function linkSpan(prose: Prose, { start, end }: Range, target: Range, inner?: Range): Span {
  const url = prose.source.slice(target.start, target.end);
  return {
    start,
    end,
    inner,
    build: (range, children) => createNode('link', range.start, range.end, { url }, children),
  };
}

export function findReferences(scan: Scan, prose: Prose): void {
  const nextCloser = prose.finder(/>>/g);
  const nextComma = prose.finder(/,/g);
  prose.pass(SHORTHAND, ({ index }) => {
    const close = nextCloser(index);
    if (close < 0) return undefined;
    const comma = nextComma(index);
    const label = comma >= 0 && comma < close ? { start: comma + 1, end: close } : undefined;
    const parts = { start: index, end: close + 2, target: { start: index + 2, end: label ? comma : close }, label };
    noteMacro(scan, prose, 'shorthand', parts);
    return linkSpan(prose, parts, parts.target, label);
  });
  findMacros(prose, XREF, /[[\n]/g, (parts) => {
    noteMacro(scan, prose, 'xref', parts);
    return linkSpan(prose, parts, parts.target, parts.label);
  });
}

export function findLinks(scan: Scan, prose: Prose): void {
  findMacros(prose, LINK, /[[\s]/g, (parts) => {
    noteMacro(scan, prose, 'link', parts);
    return linkSpan(prose, parts, parts.target, parts.label);
  });
  const nextBracket = prose.finder(/(?<!\\)\]/g);
  prose.pass(/(?<![\\\w])(?:(?:https?|ftp|irc|file):\/\/|mailto:)[^\s[\]<>`]+/g, ({ index, 0: written }) => {
    const open = index + written.length;
    const close = prose.visible[open] === '[' ? nextBracket(open) : -1;
    let end = open;
    while (close < 0 && /[,.?!;:)*_]/.test(prose.visible[end - 1] as string)) end--;
    const target = { start: index, end };
    if (close >= 0) return linkSpan(prose, { start: index, end: close + 1 }, target, { start: open + 1, end: close });
    return linkSpan(prose, target, target, target);
  });
}
