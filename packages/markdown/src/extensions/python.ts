import { type Document, detached, type Facts, type Range } from '@kblint/core';
import { isLocal, plainTarget } from '../facts/link.ts';
import { GITHUB_SLUGS } from '../facts/slugs.ts';
import { isAlone, type Mask, rangeOf } from '../host-syntax/mask.ts';
import { identifierOf } from '../parser/shared.ts';
import { maskLines } from './lines.ts';

// Python-Markdown's usual extensions.

const SNIPPET = /^([ \t>]*)(-+8<-+(?:[ \t]+(["'])(.+)\3)?)[ \t]*$/gm;
const SNIPPET_LINE = /^([ \t>]*)([^\s;>](?:.*\S)?)/gm;

function maskSnippet(mask: Mask, range: Range, written: string, at: number): void {
  const { fragment, ...target } = plainTarget(written, at, ':');
  const section = fragment && /^[A-Za-z]/.test(fragment) ? fragment : undefined;
  const link = {
    kind: 'include',
    syntax: 'snippet',
    ...target,
    fragment: section,
    partial: fragment !== undefined,
  } as const;
  const isFile = !written.startsWith(';') && !/^\w+:\/\//.test(written) && isLocal(target.path);
  const shape = range.end - range.start < 3 ? 'word' : 'block';
  mask.raw(range, 'snippet', { shape, preprocessed: true, link: isFile ? link : undefined, generates: !isFile });
}

export function maskSnippets(mask: Mask): void {
  let listStart: number | undefined;
  for (const match of mask.matches('-8<-', SNIPPET)) {
    const [, prefix = '', directive = '', , path] = match;
    const start = match.index + prefix.length;
    const end = start + directive.length;
    if (path !== undefined) {
      maskSnippet(mask, { start, end }, path, end - 1 - path.length);
      continue;
    }
    mask.raw({ start, end }, 'snippet', { shape: 'block', preprocessed: true });
    for (const line of listStart === undefined ? [] : mask.text.slice(listStart, match.index).matchAll(SNIPPET_LINE)) {
      const [whole, , name = ''] = line;
      const at = (listStart as number) + line.index + whole.length - name.length;
      maskSnippet(mask, { start: at, end: at + name.length }, name, at);
    }
    listStart = listStart === undefined ? end : undefined;
  }
}

const BODY_HEAD = /(?:(?:!!!|\?\?\?\+?) ?[\w-]|===[!+]{0,2} +")(?:.*\S)?/gm;
/** With the options that are indented below it. */
const DIRECTIVE = /^([ \t]*):::[ \t]*\S.*(?:\n\1[ \t]+\S.*)*/gm;
const BLOCK_FENCE = /\/{3,}(?: .*\S)?/gm;
const ABBREVIATION = /^\*\[[^\]\n]+\]:(?:.*\S)?/gm;
const REFERENCE = /\[((?:`[^`\n]{1,200}`|[^[\]\n`])+|[^[\]\n]+)\]\[([^[\]\n]*)\]/g;

/** References whose labels a plugin or another file defines. */
export function maskCrossReferences(mask: Mask): void {
  const defined = new Set(
    Array.from(mask.matches(']:', /^[ \t>]*\[([^[\]\n]+)\]:/gm), ([, label = '']) => identifierOf(label)),
  );
  for (const match of mask.matches('][', REFERENCE)) {
    const [whole, text = '', label] = match;
    const hasLoneBacktick = whole.split('`').length % 2 === 0;
    if (!hasLoneBacktick && !whole.includes('[^') && !defined.has(identifierOf(label || text))) {
      // The text stays, since it may be a part of a heading.
      mask.raw({ start: match.index, end: match.index + 1 }, 'cross-reference');
      mask.raw({ start: match.index + text.length + 1, end: rangeOf(match).end }, 'cross-reference');
    }
  }
}

/** Admonitions, tabs, `///` blocks, mkdocstrings' directives and abbreviations. */
export function maskPythonBlocks(mask: Mask): void {
  for (const match of mask.matches('', BODY_HEAD)) {
    const range = rangeOf(match);
    const name = match[0].startsWith('=') ? 'tab' : 'admonition';
    if (match[0].length >= 5 && isAlone(mask.text, range)) mask.raw(range, name, { shape: 'container' });
  }
  for (const match of mask.matches(':::', DIRECTIVE)) {
    const { start, end } = rangeOf(match);
    mask.raw({ start: start + (match[1]?.length ?? 0), end }, 'directive', { shape: 'block', generates: true });
  }
  maskLines(mask, '///', BLOCK_FENCE, 'fence');
  maskLines(mask, '*[', ABBREVIATION, 'abbreviation');
}

const LOOSE_HEADING = /^[ \t]*(#{1,6})[^\S\n]*([^#\s].*)/gm;

/** Python-Markdown also sees headings with no space after the hashes, and those in `<div markdown>`. */
export function addLooseHeadings(document: Document, facts: Facts): void {
  const slugs = document.file.syntax?.ids ?? GITHUB_SLUGS;
  const blocks = [
    ...document.nodes('paragraph').filter((node) => document.slice(node).includes('#')),
    ...document.nodes('html').filter(({ value }) => /\smarkdown\b/.test(value)),
  ];
  for (const block of blocks) {
    for (const match of document.slice(block).matchAll(LOOSE_HEADING)) {
      const [line, hashes = '', source = ''] = match;
      const title = detached(source.replace(/\{[^{}]*\}|\]\([^()]*\)|[#*`[]/g, '').trim());
      const place = document.place({ start: block.start + match.index, end: block.start + match.index + line.length });
      facts.anchors.push({ ...place, id: slugs.slug(title, source), kind: 'heading', title, depth: hashes.length });
    }
  }
}
