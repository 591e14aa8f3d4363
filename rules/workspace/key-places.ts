import type { Document, Place } from '@kblint/core';
import { frontMatterOf } from '@kblint/data';

/** JSON pointers into front matter, each with the place of its key or list item. */
export type KeyPlaces = [pointer: string, place: Place][];

export const pointerStep = (key: string): string => `/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`;

/** Returns the first line of each property and item of a document's front matter. */
export function keyPlaces(document: Document): KeyPlaces {
  const matter = frontMatterOf(document);
  if (!matter) return [];
  return matter.file.settings.all().flatMap((setting): KeyPlaces => {
    const range = matter.file.rangeOf(setting) ?? setting.keyRange;
    if (!range) return [];
    const start = matter.offset + range.start;
    return [[setting.keys.map(pointerStep).join(''), document.place({ start, end: document.lineAt(start).end })]];
  });
}
