import type { Source } from '@kblint/core';
import { type Attribute, isTelltale, readAttribute, withoutIndent } from '../attribute.ts';
import type { Entry } from '../entry.ts';
import { type Head, readHead } from '../head.ts';
import { isUri, legacyPrefix } from '../ids.ts';
import type { MarkspecProject } from '../project.ts';
import { fencesOf } from '../scenarios.ts';
import { isBlank, readTrailer, withDeclaredKeys } from '../trailer.ts';
import { type Comment, docComments, hasDocComments } from './doc-comments.ts';
import { featureComments } from './features.ts';

const isFeatureFile = (path: string) => path.endsWith('.feature');

/** Tells whether a file is source code whose comments may hold entries. */
export const isSourceFile = (path: string): boolean => hasDocComments(path) || isFeatureFile(path);

/** This matches a comment's line that opens as an entry does, or links to one. Most source files have none. */
const HINT = /^[ \t]*(?:(?:\/\/[/!]|\/\*\*|[*#])[ \t]*)?(?:(?:[-*+] )?\[@?\w[^\s\]]*\](?!\S)|Verifies:|Implements:)/m;

/** A tag of Javadoc or JSDoc ends the entry. One of C# that has a line to itself is no part of it. */
const BLOCK_TAG = /^\s*@\w+(?:\s|$)/;
const XML_TAG = /^\s*<\/?(?:summary|remarks)>\s*$/;
const FEATURE_ID = /^[A-Z][A-Z\d]*(?:[_-][A-Z\d]+)+$/;

function entryIn({ lines: all }: Comment, project: MarkspecProject | undefined): Entry | undefined {
  // Gherkin in a fence has tags of its own.
  const fenced = fencesOf(all.map(({ text }) => text.trimStart()));
  const tagAt = all.findIndex(({ text }, index) => fenced[index] === undefined && BLOCK_TAG.test(text));
  const lines = all.slice(0, tagAt < 0 ? undefined : tagAt).filter(({ text }) => !XML_TAG.test(text));
  const [first, ...rest] = lines.slice(lines.findIndex((line) => !isBlank(line)));
  if (!first) return undefined;
  const line = withoutIndent(first);
  const column = /^(?:[-*+] )?/.exec(line.text)?.[0].length ?? 0;
  const head = readHead({ ...line, start: line.start + column, text: line.text.slice(column) });
  if (!head?.displayId.text) return undefined;
  const content = rest.slice(0, rest.findLastIndex((each) => !isBlank(each)) + 1);
  const trailer = withDeclaredKeys(readTrailer(content.slice(content.findLastIndex(isBlank) + 1), column), project);
  const attributes = trailer?.attributes ?? [];
  const inBody = content.slice(0, content.length - (trailer?.lines.length ?? 0));
  const texts = inBody.map(({ text }) => text.replace(column > 0 ? /^ {1,2}/ : /^$/, ''));
  const fences = fencesOf(texts);
  const prose = inBody.map((each, index) => (fences[index] === undefined ? each : { ...each, text: '' }));
  const strays = prose
    .map(readAttribute)
    .filter((each): each is Attribute => !!each && !each.fault && isTelltale(each));
  const id = [...attributes, ...strays].find(({ name }) => name === 'Id');
  const value = id?.value.text ?? '';
  return {
    source: 'doc-comment',
    range: { start: first.start, end: (content.at(-1) ?? first).end },
    head,
    title: line.text.slice(head.end - line.start).trim(),
    heading: { start: line.start + column, end: line.end },
    column,
    body: inBody.filter((each) => !isBlank(each)),
    bodyText: texts.join('\n').replace(/^\n+/, '').trimEnd(),
    prose,
    trailer,
    attributes,
    strays,
    id,
    nested: [],
    cited: isUri(value),
    legacy: !trailer?.indented && legacyPrefix(value) !== undefined,
  };
}

/** `[Name] does this` is how a doc comment links to code. */
function isMeantAsEntry({ id, head: { plausible, displayId } }: Entry, project: MarkspecProject | undefined): boolean {
  const fitsType = [...(project?.profile.types.values() ?? [])].some(({ pattern }) => pattern?.matches(displayId.text));
  return id !== undefined || (plausible && (fitsType || /[_-]\d+$/.test(displayId.text)));
}

/** This is a piece of code that verifies or implements entries without being one. Its name is the head's id. */
export interface Annotation {
  head: Head;
  attributes: Attribute[];
}

/** An item's name may stand this far below its comment, after annotations and attributes. */
const ITEM_REACH = 600;

/** The legacy spelling lets a comment with no entry link from the function or type below it. */
function annotationIn(text: string, { lines, end }: Comment): Annotation[] {
  const attributes = lines
    .map(readAttribute)
    .filter((each): each is Attribute => each?.name === 'Verifies' || each?.name === 'Implements');
  if (attributes.length === 0) return [];
  const below = text.slice(end, end + ITEM_REACH);
  const code = below.replace(/#\[.*|@\w+(?:\([^)]*\))?|pub\(\w+\)/g, (mark) => ' '.repeat(mark.length));
  const match = /\b(?:fn|class|struct|enum|trait|interface|object|mod) (\w+)|\b(\w+)\(/.exec(code);
  const name = match?.[1] ?? match?.[2];
  if (!match || !name) return [];
  const start = end + match.index + match[0].lastIndexOf(name);
  const displayId = { start, end: start + name.length, text: name };
  return [{ head: { displayId, closed: true, citation: false, plausible: true, end: displayId.end }, attributes }];
}

/** This is what the comments of a source file hold. */
export interface CodeEntries {
  entries: Entry[];
  annotations: Annotation[];
  /** These would be entries, but for a blank line between them and their keyword. */
  detached: Head[];
}

/** Reads the entries in a source file's comments. */
export function readCode(source: Source, path: string, project: MarkspecProject | undefined): CodeEntries {
  const found: CodeEntries = { entries: [], annotations: [], detached: [] };
  if (!HINT.test(source.text)) return found;
  for (const comment of isFeatureFile(path) ? featureComments(source) : []) {
    const entry = entryIn(comment, project);
    if (!entry || !FEATURE_ID.test(entry.head.displayId.text)) continue;
    if (comment.isDetached) found.detached.push(entry.head);
    else found.entries.push({ ...entry, source: 'feature-file', defaultType: comment.defaultType });
  }
  for (const comment of isFeatureFile(path) ? [] : docComments(source.text, path)) {
    const entry = entryIn(comment, project);
    if (entry && isMeantAsEntry(entry, project)) found.entries.push(entry);
    else found.annotations.push(...annotationIn(source.text, comment));
  }
  return found;
}
