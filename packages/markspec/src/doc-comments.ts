import { Source } from '@kblint/core';
import { type Attribute, readAttribute, type Span, withoutIndent } from './attribute.ts';
import { readHead } from './head.ts';
import { isUri, legacyPrefix } from './ids.ts';
import { type EntryRecord, toRecord } from './records.ts';
import { isBlank, readTrailer } from './trailer.ts';

/** Rust, Kotlin, Java, C and C++. */
export const isSourceFile = (path: string): boolean => /\.(?:rs|kts?|java|[ch]|cc|hh|[ch]pp|[ch]xx)$/i.test(path);

interface DocComment {
  /** Without the comment's marks. */
  lines: Span[];
  end: number;
}

function* docComments(text: string): Iterable<DocComment> {
  const opening = /^[ \t]*\/(\/\/(?!\/)|\*\*(?![*/]))/gm;
  const slashLine = /[ \t]*\/\/\/.*\n?/y;
  for (let match = opening.exec(text); match; match = opening.exec(text)) {
    const isBlock = match[1] === '**';
    let start = isBlock ? opening.lastIndex : match.index;
    let end = isBlock ? text.indexOf('*/', start) : start;
    if (end < 0) return;
    for (slashLine.lastIndex = end; !isBlock && slashLine.test(text); ) end = slashLine.lastIndex;
    const lines: Span[] = [];
    for (const line of text.slice(start, end).split('\n')) {
      const mark = (isBlock ? /^(?:[ \t]*\*)? ?/ : /^[ \t]*\/\/\/ ?/).exec(line)?.[0].length ?? 0;
      lines.push({ start: start + mark, end: start + line.length, text: line.slice(mark) });
      start += line.length + 1;
    }
    opening.lastIndex = end;
    yield { lines, end };
  }
}

function entryIn(source: Source, { lines }: DocComment): EntryRecord | undefined {
  const [first, ...rest] = lines.slice(lines.findIndex((line) => !isBlank(line)));
  if (!first) return undefined;
  const line = withoutIndent(first);
  const bullet = /^(?:[-*+] )?/.exec(line.text)?.[0].length ?? 0;
  const head = readHead({ ...line, start: line.start + bullet, text: line.text.slice(bullet) });
  if (!head?.displayId.text) return undefined;
  const content = rest.slice(0, rest.findLastIndex((each) => !isBlank(each)) + 1);
  const trailer = readTrailer(content.slice(content.findLastIndex(isBlank) + 1), bullet);
  const attributes = trailer?.attributes ?? [];
  const id = attributes.find(({ name }) => name === 'Id');
  // `[Name] does this` is how a doc comment links to code.
  if (!id && !(head.plausible && /[_-]\d+$/.test(head.displayId.text))) return undefined;
  const title = source.text.slice(head.end, line.end).trim();
  const value = id?.value.text ?? '';
  const legacy = !trailer?.indented && legacyPrefix(value) !== undefined;
  return toRecord(source, { head, title, attributes, id, cited: isUri(value), legacy });
}

/** How far below its comment an item's name may stand, after annotations and attributes. */
const ITEM_REACH = 600;

/** The legacy spelling lets a comment with no entry link from the function or type below it. */
function annotationIn(source: Source, { lines, end }: DocComment): EntryRecord | undefined {
  const attributes = lines
    .map(readAttribute)
    .filter((each): each is Attribute => each?.name === 'Verifies' || each?.name === 'Implements');
  if (attributes.length === 0) return undefined;
  const below = source.text.slice(end, end + ITEM_REACH);
  const code = below.replace(/#\[.*|@\w+(?:\([^)]*\))?|pub\(\w+\)/g, (mark) => ' '.repeat(mark.length));
  const match = /\b(?:fn|class|struct|enum|trait|interface|object|mod) (\w+)|\b(\w+)\(/.exec(code);
  const name = match?.[1] ?? match?.[2];
  if (!match || !name) return undefined;
  const start = end + match.index + match[0].lastIndexOf(name);
  const displayId = { start, end: start + name.length, text: name };
  const head = { displayId, closed: true, citation: false, plausible: true, end: displayId.end };
  return toRecord(source, { head, title: '', attributes, id: undefined, cited: false, legacy: true });
}

export interface SourceRecords {
  entries: EntryRecord[];
  /** Pieces of code that verify or implement entries without being entries. Their name is the display id. */
  annotations: EntryRecord[];
}

/** What the doc comments of a source file define. */
export function readDocComments(text: string): SourceRecords {
  const source = new Source(text);
  const records: SourceRecords = { entries: [], annotations: [] };
  for (const comment of docComments(source.text)) {
    const entry = entryIn(source, comment);
    const annotation = entry ? undefined : annotationIn(source, comment);
    if (entry) records.entries.push(entry);
    if (annotation) records.annotations.push(annotation);
  }
  return records;
}
