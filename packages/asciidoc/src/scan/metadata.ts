import { createNode, type Node } from '@kblint/core';
import { optionsOf, parseAttributeList, parseShorthand } from './attribute-list.ts';
import {
  ATTRIBUTE_ENTRY,
  BLOCK_ANCHOR,
  delimiterOf,
  directiveOf,
  isAttributeLine,
  isBlockTitle,
  isLineComment,
} from './grammar.ts';
import { asideNode, paragraphNode, rawNode } from './inline.ts';
import { type LineReader, restOf, type SourceLine, spanOf } from './lines.ts';
import type { Metadata, Scan } from './scan.ts';

export const VERBATIM_STYLES: ReadonlySet<string> = new Set(['source', 'listing', 'literal', 'verse']);

export const noMetadata = (): Metadata => ({ hasTitle: false, named: new Map(), options: new Set() });

export function addAttributeLine(scan: Scan, { start, text }: SourceLine, metadata: Metadata): void {
  const anchor = BLOCK_ANCHOR.exec(text);
  let id = anchor?.[1];
  if (anchor?.[2]) metadata.named.set('reftext', anchor[2].trim());
  if (!anchor) {
    const list = parseAttributeList(text.slice(1, -1));
    const shorthand = parseShorthand(list.positional[0] ?? '');
    for (const [name, value] of list.named) metadata.named.set(name, value);
    for (const option of shorthand.options.concat(optionsOf(list))) metadata.options.add(option);
    metadata.style = shorthand.style ?? metadata.style;
    metadata.language = list.positional[1] ?? metadata.language;
    metadata.hasTitle ||= list.named.has('title');
    id = shorthand.id ?? list.named.get('id');
  }
  if (!id) return;
  const at = start + text.indexOf(id, anchor ? 0 : text.search(/#|\bid\s*=/) + 1);
  metadata.id = { id, start: at, end: at + id.length };
  scan.ids.push({ reftext: metadata.named.get('reftext'), ...metadata.id });
}

/** Notes an entry such as `:name: value`, whose value goes on over `more` lines. */
export function addAttributeEntry(scan: Scan, line: SourceLine, more: readonly SourceLine[] = []): void {
  const [, written = '', first = ''] = ATTRIBUTE_ENTRY.exec(line.text) ?? [];
  const name = written.replace(/[^\p{L}\p{N}_-]/gu, '').toLowerCase();
  const value = [first, ...more.map(({ text }) => text)].map((part) => part.replace(/ \\$/, '').trim()).join(' ');
  const unsets = written.startsWith('!') || written.endsWith('!');
  scan.instructions.push({ type: 'set', start: line.start, name, value: unsets ? undefined : value });
}

function readAttributeEntry(scan: Scan, reader: LineReader): Node {
  const lines = [reader.next()];
  while (lines.at(-1)?.text.endsWith(' \\') && reader.peek()?.text) lines.push(reader.next());
  addAttributeEntry(scan, lines[0] as SourceLine, lines.slice(1));
  return rawNode(scan, spanOf(lines), 'attribute');
}

/** Reads up to the line that closes a block, and notes the block. `build` gets the lines in between. */
export function readDelimited(scan: Scan, reader: LineReader, build: (lines: SourceLine[]) => Node): Node {
  const opening = reader.next();
  const delimiter = delimiterOf(opening.text) ?? { kind: 'open', closer: opening.text };
  const lines = reader.takeWhile((text) => text !== delimiter.closer);
  const closing = reader.peek() && reader.next();
  const node = build(lines);
  node.start = opening.start;
  node.end = (closing ?? lines.at(-1) ?? opening).end;
  scan.delimited.push({ node, opening, closing, ...delimiter });
  return node;
}

export function commentBlock(scan: Scan, lines: readonly SourceLine[]): Node {
  if (lines.length === 0) return createNode('comment', 0, 0, { value: '' });
  const range = spanOf(lines);
  const value = scan.slice(range);
  scan.inert.push(range);
  scan.comments.push({ ...range, text: value });
  return createNode('comment', range.start, range.end, { value });
}

/** Reads a comment, directive or attribute entry: a line that may stand anywhere between blocks. */
export function readAside(scan: Scan, reader: LineReader): Node | undefined {
  const text = reader.peek()?.text ?? '';
  if (isLineComment(text) || directiveOf(text)) return asideNode(scan, reader.next());
  if (ATTRIBUTE_ENTRY.test(text)) return readAttributeEntry(scan, reader);
  if (delimiterOf(text)?.kind === 'comment') return readDelimited(scan, reader, (lines) => commentBlock(scan, lines));
  return undefined;
}

/** Reads all that stands before the next block. Gives nothing if an include comes first and so takes it. */
export function readMetadata(scan: Scan, reader: LineReader, nodes: Node[]): Metadata | undefined {
  const metadata = noMetadata();
  for (let line = reader.peek(); line; line = reader.peek()) {
    if (isAttributeLine(line.text)) {
      metadata.start ??= line.start;
      addAttributeLine(scan, reader.next(), metadata);
      nodes.push(rawNode(scan, line, 'attributes'));
    } else if (isBlockTitle(line.text)) {
      metadata.start ??= line.start;
      metadata.hasTitle = true;
      const title = paragraphNode(scan, [restOf(reader.next(), 1)]);
      nodes.push(createNode('container', line.start, line.end, { name: 'title' }, [title]));
    } else {
      const aside = readAside(scan, reader);
      if (!aside) break;
      nodes.push(aside);
      if (aside.type === 'include') {
        if (VERBATIM_STYLES.has(metadata.style ?? '')) scan.verbatim.push(line);
        return undefined;
      }
    }
    reader.skipBlankLines();
  }
  return metadata;
}
