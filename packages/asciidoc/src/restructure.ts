import {
  type Document,
  type Edit,
  type Enclosure,
  type LineSelection,
  type Link,
  type NodeOf,
  pairMarks,
  type SideMark,
  walk,
} from '@kblint/core';
import { dataOf, tagMarkersIn } from './events.ts';
import { scanOf } from './parse.ts';
import { directiveOf } from './scan/grammar.ts';

/** Conditionals and tagged regions. A delimited block holds no section. */
export function enclosures(document: Document): Enclosure[] {
  const conditionals = scanOf(document).directives.flatMap(({ start, end, text }): SideMark | [] => {
    const { name, argument } = directiveOf(text) ?? {};
    const opens = name === 'ifeval' || (/^ifn?def$/.test(name ?? '') && argument === '');
    return opens || name === 'endif' ? { start, end, name: 'the conditional', opens } : [];
  });
  const tags = tagMarkersIn(document.text).flatMap(({ line, name, opens }): SideMark | [] => {
    const { start = 0, end = 0, text = '' } = document.line(line) ?? {};
    return text.startsWith('//') ? { start, end, name: `the tag "${name}"`, opens } : [];
  });
  return [...pairMarks(conditionals), ...pairMarks(tags).filter(({ opening, closing }) => opening && closing)];
}

const LINES = /(?:^|,)\s*lines\s*=\s*(?:"([-\d.,; ]+)"|'([-\d.,; ]+)'|([-\d.;]+)\s*(?:,|$))/d;

export function includedLines(link: Link): LineSelection | undefined {
  const { attributes = '' } = dataOf(link);
  const [from, to] = LINES.exec(attributes)?.indices?.slice(1).find(Boolean) ?? [];
  if (from === undefined || to === undefined) return undefined;
  const written = attributes.slice(from, to);
  const items = written.split(/[,;]/).map((item) => item.trim().split('..'));
  const offset = link.pathEnd + '['.length;
  return {
    start: offset + from,
    end: offset + to,
    spans: items.map(([first, last = first]) => ({
      first: Number(first),
      last: Number(last) > 0 ? Number(last) : undefined,
    })),
    write: (spans) =>
      spans
        .map(({ first, last }, index) => (first === last ? first : `${first}..${last ?? items[index]?.[1] ?? ''}`))
        .join(/[,;] ?/.exec(written)?.[0] ?? ';'),
  };
}

export function outdent(_: Document, item: NodeOf<'listItem'>): Edit[] {
  const edits: Edit[] = [];
  walk(item, (node) => {
    const isDeeper = node !== item && node.type === 'listItem' && /^([*.])\1+$/.test(node.marker);
    if (isDeeper) edits.push({ start: node.start, end: node.start + 1, text: '' });
  });
  return edits;
}
