import { byPosition, type Document, detached, type Facts, matchAt } from '@kblint/core';
import type { MarkdownAnchor } from '../facts/anchors.ts';
import { GITHUB_SLUGS, Slugger } from '../facts/slugs.ts';
import { type Mask, rangeOf } from '../host-syntax/mask.ts';
import { idIn } from './attributes.ts';

// The rarer ways to give an id.

/** Marks the matches that stand in a heading, each as the id that it captures. */
function maskHeadingIds(mask: Mask, hint: string, pattern: RegExp): void {
  for (const match of mask.matches(hint, pattern)) {
    const before = mask.text.slice(mask.text.lastIndexOf('\n', match.index) + 1, match.index);
    if (/^[ \t>]*#{1,6} /.test(before)) mask.raw(rangeOf(match), 'attributes', { id: match[1] });
  }
}

const BRACKET_ID = /\[(?:#([^\][\n]+)|!?toc)\](?=(?: *\[[^\]\n]*\])*[ \t]*$)/gm;

/** `## Title [#id]`, and the options that may stand beside it. */
export const maskBracketIds = (mask: Mask): void => maskHeadingIds(mask, '[', BRACKET_ID);

const COMMENT_ID = /\{\/\* ?([^\s*#]+) ?\*\/\}(?=[ \t]*$)/gm;

/** An MDX comment of one word at the end of a heading. */
export const maskCommentIds = (mask: Mask): void => maskHeadingIds(mask, '{/*', COMMENT_ID);

const ESCAPED_ID = /\\?\{#([^\s{}\\]+)\\?\}(?=[ \t]*$)/gm;

/** Marks `## Title \{#id}`, whose backslash keeps MDX from reading a script, and the same without one. */
export const maskEscapedIds = (mask: Mask): void => maskHeadingIds(mask, '{#', ESCAPED_ID);

/** ``` { .sh #id }` */
export function addFenceIds(document: Document, facts: Facts): void {
  for (const { start, lang = '', meta = '' } of document.nodes('code')) {
    const attributes = /\{([^{}]*)\}/.exec(`${lang} ${meta}`)?.[1];
    const id = attributes && idIn(attributes);
    if (id)
      facts.anchors.push({
        ...document.place({ start, end: document.lineAt(start).end }),
        id: detached(id),
        kind: 'explicit',
      });
  }
}

const DEFINITION_BELOW = /\n+[ \t]*: /y;

/** Each term of a definition list gets an id like a heading's, and counts among their repeats. */
export function addTermIds(document: Document, facts: Facts): void {
  const { text } = document;
  if (!/^[ \t]*: /m.test(text)) return;
  const terms = document.nodes('paragraph').flatMap((paragraph) => {
    const lines = document.linesBetween(paragraph.line, paragraph.endLine);
    const last = lines.findIndex(({ end }) => matchAt(DEFINITION_BELOW, text, end));
    return lines.slice(0, last + 1).filter((line) => !/^\s*: /.test(line.text));
  });
  const headings = (facts.anchors as MarkdownAnchor[]).filter(({ kind, explicit }) => kind === 'heading' && !explicit);
  const slugger = new Slugger(document.file.syntax?.ids ?? GITHUB_SLUGS);
  for (const each of [...terms, ...headings].sort(byPosition)) {
    if ('id' in each) each.id = slugger.next(each.title ?? '');
    else {
      const id = detached(slugger.next(each.text.replace(/\]\([^()]*\)|[`*[\]]/g, '').trim()));
      facts.anchors.push({ ...document.place(each), id, kind: 'explicit' });
    }
  }
}
