import { applyEdits, type Document, type Edit, RangeSet, replacing } from '@kblint/core';
import { pageTemplates } from './template-ranges.ts';

// What a template writes is not known, so a page must stay the same whether its tags write words, blocks or nothing.

type Expansion = (document: Document) => string;

/** Marks where a tag such as `{%- if -%}` eats the white space beside it. */
const EATS = '\ufdda';

function expand(document: Document, block: string, statement: (source: string) => string): string {
  const { tags, blocks } = document.view(pageTemplates);
  const enclosed = new RangeSet(blocks.filter(({ holdsMarkdown }) => !holdsMarkdown));
  const edits: Edit[] = enclosed.ranges.map((range) => replacing(range, block));
  for (const { start, end, kind } of tags) {
    if (enclosed.at(start)) continue;
    edits.push({ start, end, text: kind === 'value' ? 'x' : statement(document.text.slice(start, end)) });
  }
  return applyEdits(document.text, edits);
}

const asWords: Expansion = (document) => expand(document, 'x', () => 'x');
const asNothing: Expansion = (document) => expand(document, '<div></div>\n', () => '');
const withSpaceEaten: Expansion = (document) =>
  expand(document, '', (tag) => `${tag[2] === '-' ? EATS : ''}\ufddb${tag.at(-3) === '-' ? EATS : ''}`)
    .split(EATS)
    .map((part) => (part.startsWith('\ufddb') ? part : part.trimStart()))
    .map((part) => (part.endsWith('\ufddb') ? part : part.trimEnd()))
    .join('')
    .replaceAll('\ufddb', '');

/** The ways in which a page's tags may turn out that are worth a look. */
export function expansionsOf(document: Document): Expansion[] {
  const { tags, blocks } = document.view(pageTemplates);
  if (tags.length === 0) return [];
  const expansions = [asWords];
  if (blocks.length > 0 || tags.some(({ kind }) => kind === 'statement')) expansions.push(asNothing);
  if (/\{%-|-%\}/.test(document.text)) expansions.push(withSpaceEaten);
  return expansions;
}
