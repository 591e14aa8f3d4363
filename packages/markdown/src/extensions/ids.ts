import { type Document, detached, type Facts } from '@kblint/core';
import { GITHUB_SLUGS } from '../facts/slugs.ts';
import { isAlone, type Mask, rangeOf } from '../host-syntax/mask.ts';
import { idIn } from './attributes.ts';

// The rarer ways to give an id.

const BRACKET_ID = /\[(?:#([^\][\n]+)|!?toc)\](?=(?: *\[[^\]\n]*\])*[ \t]*$)/gm;

/** `## Title [#id]`, and the options that may stand beside it. */
export function maskBracketIds(mask: Mask): void {
  for (const match of mask.matches('[', BRACKET_ID)) {
    const range = rangeOf(match);
    const line = mask.text.slice(mask.text.lastIndexOf('\n', range.start) + 1, range.start);
    if (/^[ \t>]*#{1,6} /.test(line) && !isAlone(mask.text, range)) mask.raw(range, 'attributes', { id: match[1] });
  }
}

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

/** Each term of a definition list gets an id like a heading's. */
export function addTermIds(document: Document, facts: Facts): void {
  const slugs = document.file.syntax?.ids ?? GITHUB_SLUGS;
  const { text } = document;
  for (const paragraph of /^[ \t]*: /m.test(text) ? document.nodes('paragraph') : []) {
    const lines = document.linesBetween(paragraph.line, paragraph.endLine);
    const count = lines.findIndex(({ end }) => {
      DEFINITION_BELOW.lastIndex = end;
      return DEFINITION_BELOW.test(text);
    });
    for (const line of lines.slice(0, count + 1)) {
      const term = line.text.replace(/\]\([^()]*\)|[`*[\]]/g, '').trim();
      if (!term.startsWith(': '))
        facts.anchors.push({ ...document.place(line), id: detached(slugs.slug(term, term)), kind: 'explicit' });
    }
  }
}
