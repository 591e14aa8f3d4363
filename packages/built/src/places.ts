import { type Place, Source } from '@kblint/core';
import { readPage } from './page.ts';

/** Returns where each destination first stands in a page. One that is written with escapes gets its whole tag. */
export function placesOfLinks(html: string): Map<string, Place> {
  const source = new Source(html);
  const places = new Map<string, Place>();
  readPage(source.text, {
    onLink(href, tag) {
      if (places.has(href)) return;
      // A tag may list any number of destinations, so only its start is searched.
      const offset = source.text.slice(tag.start, Math.min(tag.end, tag.start + 2000)).lastIndexOf(href);
      const start = tag.start + offset;
      places.set(href, source.place(offset < 0 ? tag : { start, end: start + href.length }));
    },
  });
  return places;
}
