import type { Range } from '@kblint/core';
import { skipSpace, skipSpaceBack } from '@kblint/markdown';
import { type Key, knownKey } from './keys.ts';

/** A piece of the source: a line without its line end, or a part of one. */
export interface Span extends Range {
  text: string;
}

/** A line that is `Key: value`, or nearly. The range leaves out the indent. */
export interface Attribute extends Range {
  /** As it should be spelt, if the key is known, and otherwise as written. */
  name: string;
  key: Key | undefined;
  /** All before the colon. */
  writtenKey: string;
  value: Span;
  /** It ends with the backslash of the legacy layout. */
  continued: boolean;
  fault: 'key' | 'form' | undefined;
}

function trimmed({ text, start }: Span, from: number, to: number): Span {
  const first = Math.min(skipSpace(text, from), to);
  const last = skipSpaceBack(text, to, first);
  return { start: start + first, end: start + last, text: text.slice(first, last) };
}

export const withoutIndent = (line: Span): Span => trimmed(line, 0, line.text.length);

export function readAttribute(line: Span): Attribute | undefined {
  const content = withoutIndent(line);
  const { text, start, end } = content;
  const writtenKey = /^([A-Za-z][\w.-]* ?):/.exec(text)?.[1];
  if (writtenKey === undefined) return undefined;
  const key = knownKey(writtenKey.trimEnd());
  const afterColon = writtenKey.length + 1;
  let valueEnd = text.length;
  while (text[valueEnd - 1] === '\\') valueEnd = skipSpaceBack(text, valueEnd - 1);
  const value = trimmed(content, afterColon, valueEnd);
  const isSpaced = value.start > start + afterColon && value.text !== '';
  // A URL, or `std::io`, is no attempt at an attribute.
  if (!isSpaced && !key) return undefined;
  const fault = /^[A-Z][A-Za-z-]*$/.test(writtenKey) ? (isSpaced ? undefined : 'form') : 'key';
  return {
    start,
    end,
    name: key?.name ?? writtenKey,
    key,
    writtenKey,
    value,
    continued: valueEnd < text.length,
    fault,
  };
}

export const isRelation = ({ key }: Partial<Attribute>): boolean => key?.kind === 'trace' || key?.kind === 'relation';

/** Whether free text may follow the target without brackets. */
const takesFreeText = ({ name }: Attribute) => name === 'Derived-from' || name === 'References';

const hasFreeText = (item: string) => /^\S+\s+[^\s[]/.test(item);

/** The values on one line: the items of a comma list, if the key takes several. */
export function valuesOf(attribute: Attribute): Span[] {
  const { name, key, value } = attribute;
  const isList = key?.kind === 'list' || (isRelation(attribute) && name !== 'References' && name !== 'Supersedes');
  if (!isList) return [value];
  const items: Span[] = [];
  let from = 0;
  // Commas in a locator or a URL separate nothing.
  for (const { 0: token, index } of value.text.matchAll(/\[[^[\]]*\]|:\/\/\S*[^\s,]|,/g)) {
    if (token !== ',') continue;
    const item = trimmed(value, from, index);
    if (takesFreeText(attribute) && hasFreeText(item.text)) break;
    items.push(item);
    from = index + 1;
  }
  items.push(trimmed(value, from, value.text.length));
  return items.filter(({ text }) => text !== '');
}

/** This is the part of one value that names an entry. */
export interface Target extends Span {
  /** This follows it, from its opening bracket on, as `[Door open]`. */
  locator?: string;
}

function targetIn(item: Span, attribute: Attribute): Target {
  const { text } = item;
  const bracket = text.indexOf(' [');
  const space = takesFreeText(attribute) && (bracket < 0 || attribute.name === 'References') ? text.search(/,?\s/) : -1;
  const end = space > 0 ? space : bracket > 0 ? bracket : text.length;
  const locator = end === bracket ? text.slice(bracket + 1) : undefined;
  return { ...trimmed(item, text.startsWith('@') ? 1 : 0, end), locator };
}

/** The entries that an attribute names. */
export const targetsOf = (attribute: Attribute): Target[] =>
  isRelation(attribute) && !attribute.fault ? valuesOf(attribute).map((item) => targetIn(item, attribute)) : [];

/** Whether the line can hardly be prose: an `Id`, or a trace whose targets look like ids. */
export function isTelltale(attribute: Attribute): boolean {
  if (attribute.name === 'Id') return /^\S+$/.test(attribute.value.text);
  const targets = attribute.key?.kind === 'trace' ? targetsOf(attribute) : [];
  return targets.length > 0 && targets.every(({ text }) => !/\s/.test(text) && /[\d_-]/.test(text));
}
