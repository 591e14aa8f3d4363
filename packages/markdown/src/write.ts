import type { LanguageWriter } from '@kblint/core';
import { linkText } from './link-text.ts';
import { isMdx } from './parse.ts';
import { restyleHeading } from './syntax/headings.ts';
import { whitespaceToKeep } from './syntax/line-ends.ts';
import { relayoutItems } from './syntax/lists.ts';

export const writer: LanguageWriter = {
  comment: (text, file) => (isMdx(file) ? `{/* ${text} */}` : `<!-- ${text} -->`),
  headingDepth: (document, heading, depth) => restyleHeading(document, heading, depth),
  linkText,
  itemNumber: (document, item, number) =>
    relayoutItems(document, [item], (each) =>
      each === item ? { marker: `${number}${item.marker.at(-1)}` } : undefined,
    ),
  lineEnd: whitespaceToKeep,
  collapsesBlankLines: true,
};
