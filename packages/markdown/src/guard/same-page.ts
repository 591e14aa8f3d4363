import { type Change, Document, isFrontmatter, type PageSyntax, sameTree } from '@kblint/core';
import { DIALECTS, publisherOf, syntaxOf } from '../dialects/index.ts';
import type { MarkdownData } from '../host-syntax/mask.ts';
import { type Block, sameBlocks } from '../readers/block.ts';
import { expansionsOf } from './expansions.ts';
import { significantSource } from './significant-source.ts';

const reread = (document: Document, text: string, syntax: PageSyntax | undefined) =>
  Document.parse(text, document.language, { ...document.file, syntax, publisher: undefined });

/** A view: the document as the host that really publishes it reads it. */
const asPublished = async (document: Document): Promise<Document> =>
  document.file.publisher ? reread(document, document.text, document.file.publisher) : document;

const compiles = (document: Document) => (document.data as MarkdownData).mdx;

const sameParse = (before: Document, after: Document, change: Change) =>
  compiles(before) === compiles(after) &&
  before.view(significantSource) === after.view(significantSource) &&
  sameTree(before, after, change);

function bodyOf(document: Document, text: string): string {
  const [first] = document.root.children;
  const matter = first && isFrontmatter(first) ? document.slice(first) : '';
  return text.startsWith(matter) ? text.slice(matter.length) : text;
}

/** A view: what the host's engine makes of a published document, as it is written and with its tags expanded. */
function readingsOf(document: Document): Promise<(Block[] | Document)[]> {
  const syntax = publisherOf(document.file);
  const { readBlocks, asCommonMark } = DIALECTS[syntax.dialect];
  const expanded = expansionsOf(document).map((expand) => expand(document));
  if (readBlocks)
    return Promise.resolve([document.text, ...expanded].map((text) => readBlocks(bodyOf(document, text))));
  // In MDX, braces are the parser's own business.
  if (compiles(document)) return Promise.resolve([]);
  const respelled = asCommonMark ? [document.text, ...expanded].map(asCommonMark) : [];
  const texts = new Set([...expanded, ...respelled]);
  texts.delete(document.text);
  return Promise.all(Array.from(texts, (text) => reread(document, text, { ...syntax, templates: undefined })));
}

async function sameReadings(before: Document, after: Document, { kind }: Change): Promise<boolean> {
  const [was, is] = [await before.view(readingsOf), await after.view(readingsOf)];
  return (
    was.length === is.length &&
    was.every((reading, index) =>
      reading instanceof Document
        ? sameParse(reading, is[index] as Document, { kind, edits: [] })
        : sameBlocks(reading, is[index] as Block[], kind),
    )
  );
}

/** Whether readers get the same page: by the flavor that rules report under, and by the host that publishes it. */
export async function samePage(before: Document, after: Document, change: Change): Promise<boolean> {
  if (!sameParse(before, after, change)) return false;
  const [was, is] = [await before.view(asPublished), await after.view(asPublished)];
  if (was !== before && !sameParse(was, is, change)) return false;
  // These changes are allowed by where they lie, which only a tree with offsets can tell.
  return change.kind === 'id' || change.kind === 'generated' || sameReadings(was, is, change);
}

const hostSyntaxOf = (document: Document) => document.opaque.ranges.map((range) => document.slice(range));

/** Even an unsafe fix must leave a page that its host can build, with all of the host's own syntax. */
export async function staysBuildable(before: Document, after: Document): Promise<boolean> {
  const [was, is] = [await before.view(asPublished), await after.view(asPublished)];
  if (compiles(was) && !compiles(is)) return false;
  const kept = new Set(hostSyntaxOf(is));
  return was === before || hostSyntaxOf(was).every((source) => kept.has(source));
}

export const isPlain = (document: Document): boolean =>
  !document.file.publisher &&
  syntaxOf(document.file).dialect === 'gfm' &&
  !compiles(document) &&
  document.opaque.ranges.length === 0;
