import { defineRule, flag, messageOf, quote, strings } from '@kblint/core';
import { span } from '@kblint/markdown';
import { headingSource } from './shared/headings.ts';
import { markdownlint } from './shared/metadata.ts';

const PATTERN = /^(%{1,6})\s+(\S.*)$/;
const isLoopMark = (entry: string | undefined) => /^\^+$/.test(entry ?? '');

function fits(entry: string | undefined, depth: number, text: string, matchCase: boolean): boolean {
  if (entry === undefined) return false;
  const [, level, pattern] = PATTERN.exec(entry) ?? [];
  if (pattern) return level?.length === depth && new RegExp(pattern, matchCase ? 'u' : 'iu').test(text);
  const [expected, found] = [entry.trimEnd(), `${'#'.repeat(depth)} ${text}`];
  return matchCase ? expected === found : expected.toLowerCase() === found.toLowerCase();
}

export default defineRule({
  name: 'required-headings',
  ...markdownlint('MD043', 'headings'),
  kind: 'document',
  description: 'A document has a given series of headings',
  options: {
    headings: {
      type: 'array',
      items: { type: 'string' },
      description:
        'Each as `## Text` or `%% PATTERN`; or `?` for any one, `*` for any number, `+` for at least one. Those between two `^` may repeat',
    },
    match_case: flag(false, 'Letter case counts'),
  },
  checkOptions({ headings }) {
    try {
      for (const entry of strings(headings)) new RegExp(PATTERN.exec(entry)?.[2] ?? '', 'u');
    } catch (error) {
      return { key: 'headings', problem: `${messageOf(error)}. Mend the pattern.` };
    }
    return undefined;
  },
  create: ({ document, options: { headings: required, match_case }, report }) => ({
    document() {
      if (!required) return;
      const pastMarks = (index: number): number => (isLoopMark(required[index]) ? pastMarks(index + 1) : index);
      let next = 0;
      let skipping = false;
      for (const heading of document.nodes('heading')) {
        const text = headingSource(document, heading).trim();
        const fitsAt = (index: number) => fits(required[index], heading.depth, text, match_case);
        if (isLoopMark(required[next])) {
          const opening = required.slice(0, next).lastIndexOf(required[next] as string);
          next = pastMarks(opening < 0 || fitsAt(pastMarks(next)) ? next : opening);
        }
        const expected = required[next];
        if (expected === '*') {
          next = pastMarks(next + 1);
          skipping = !fitsAt(next);
          if (!skipping) next++;
        } else if (expected === '+' || expected === '?' || fitsAt(next)) {
          if (expected !== '?') skipping = expected === '+';
          next++;
        } else if (!skipping) {
          const found = quote(`${'#'.repeat(heading.depth)} ${text}`);
          report(
            heading,
            `Heading is ${found}; expected ${expected === undefined ? 'no more headings' : quote(expected)}`,
          );
          return;
        }
      }
      const missing = required.slice(next).find((each) => each !== '*' && !isLoopMark(each));
      const { length } = document.text;
      if (missing !== undefined)
        report(span(length, length), `The document ends; expected the heading ${quote(missing)}`);
    },
  }),
});
