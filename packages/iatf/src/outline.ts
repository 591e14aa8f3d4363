import { type Document, LIMITS, type Section } from '@kblint/core';
import { layoutOf } from './layout.ts';

/** Sections run from tag to tag, under their INDEX titles. One that is never closed ends where the next opens. */
export function iatfOutline(document: Document): Section[] {
  const { length } = document.text;
  const top: Section[] = [];
  const open: Section[] = [];
  layoutOf(document).sections.forEach(({ id, title, summary, open: { start }, close }, index, sections) => {
    while ((open.at(-1)?.end ?? Infinity) <= start) open.pop();
    const section: Section = {
      start,
      end: close ? Math.min(close.end + 1, length) : (sections[index + 1]?.open.start ?? length),
      title: title || id,
      depth: open.length + 1,
      anchor: id,
      summary: summary.trim() || undefined,
      children: [],
    };
    (open.at(-1)?.children ?? top).push(section);
    if (open.length < LIMITS.nestingDepth) open.push(section);
  });
  return top;
}
