import type { Document, Edit, NodeOf } from '@kblint/core';
import { type Attribute, isRelation, type Span, valuesOf } from './attribute.ts';
import { type Entry, isTidy } from './entry.ts';
import { isUlid } from './ids.ts';
import { LAST_RANK } from './keys.ts';
import { CODE_INDENT, isBlank, type Trailer } from './trailer.ts';

/** Gives the display id of the entry with this ULID, if it may stand in its place. */
export type DisplayIdOf = (ulid: string) => string | undefined;

const LEGACY_ORDER = 'Id Satisfies Derived-from Allocates Component Constrains Between Interface';

function legacyRank({ name }: Attribute): number {
  const rank = LEGACY_ORDER.split(' ').indexOf(name);
  return rank >= 0 ? rank : LAST_RANK + Number(name === 'Labels');
}

const currentRank = ({ key }: Attribute) => key?.rank ?? LAST_RANK;

function legacyText({ attributes, column }: Entry): string {
  return attributes
    .toSorted((a, b) => legacyRank(a) - legacyRank(b))
    .map(({ name, value }) => `${' '.repeat(column)}${name}: ${value.text}`)
    .join('\\\n');
}

function currentText({ attributes, column }: Entry, displayIdOf: DisplayIdOf | undefined): string {
  const linesOf = (attribute: Attribute) => {
    const values = valuesOf(attribute);
    return (values.length > 0 ? values : [attribute.value]).map(({ text }) => {
      const [word = ''] = text.split(' ', 1);
      const target = (isRelation(attribute) && isUlid(word) && displayIdOf?.(word)) || word;
      return `${' '.repeat(column + CODE_INDENT)}${attribute.name}: ${target}${text.slice(word.length)}`;
    });
  };
  return attributes
    .toSorted((a, b) => currentRank(a) - currentRank(b))
    .flatMap(linesOf)
    .join('\n');
}

/** Whether the trailer can be an indented block without a change to the rest of the list. */
function canStandApart(document: Document, item: NodeOf<'listItem'>, { indented, lines }: Trailer): boolean {
  const { start } = lines[0] as Span;
  const hasGap = isBlank(document.lineAt(start - 1));
  if (hasGap && indented) return true;
  if (!hasGap && !item.spread && !(item.parent as NodeOf<'list'>).spread) return false;
  // Right below a list or indented code, it would become a part of that.
  const above = item.children.findLast((block) => block.start < start);
  return above?.type !== 'list' && !(above?.type === 'code' && !above.fenced);
}

/** The edits that put an entry's trailer in its normal form. An entry in the legacy spelling stays in it. */
export function normalisedTrailer(document: Document, entry: Entry, displayIdOf?: DisplayIdOf): Edit[] | undefined {
  const { trailer, legacy } = entry;
  if (!trailer || !isTidy(entry) || (legacy ? trailer.indented : !canStandApart(document, entry.item, trailer)))
    return undefined;
  const { start } = trailer.lines[0] as Span;
  const { end } = trailer.lines.at(-1) as Span;
  const text = legacy ? legacyText(entry) : currentText(entry, displayIdOf);
  const above = document.lineAt(start - 1);
  if (legacy || isBlank(above)) return text === document.text.slice(start, end) ? undefined : [{ start, end, text }];
  // The trailer is cut from the paragraph that it ends, and follows it as a block.
  return [
    { start: above.end, end: above.end, text: `\n\n${text}` },
    { start: above.end, end, text: '' },
  ];
}
