import { type Document, detached, type Facts, frontmatterNode, textOf } from '@kblint/core';
import { isTemplated, markdownLink } from '../facts/link.ts';
import { rangeOf } from '../host-syntax/mask.ts';
import { readWikiLink, WIKI_LINK } from './notes.ts';

/** `title::`, `tags::` and `id::`. */
export function addPageProperties(document: Document, facts: Facts): void {
  const firstBlockEnd = document.root.children[0]?.end ?? 0;
  for (const property of document.nodes('property')) {
    const value = detached(textOf(property).trim());
    if (property.key === 'title' && property.end <= firstBlockEnd) facts.title = value;
    else if (property.key === 'tags') {
      facts.tags = [...new Set(facts.tags.concat(value.split(',').map((tag) => tag.trim().replace(/^#/, ''))))].filter(
        Boolean,
      );
    } else if (property.key === 'id' && value.length === 36) {
      const place = document.place(property);
      facts.anchors.push({ id: value, kind: 'block', ...place });
      facts.ids.push({ id: value.toLowerCase(), scope: 'project', kind: 'block id', ...place });
    }
  }
}

/** A property whose whole value is a quoted wiki link is a link. */
export function addPropertyLinks(document: Document, facts: Facts): void {
  const node = frontmatterNode(document);
  if (!node?.value.includes('[[')) return;
  const source = document.slice(node);
  for (const match of source.matchAll(new RegExp(WIKI_LINK))) {
    const range = rangeOf(match);
    const mark = source[range.start - 1] ?? '';
    const isQuoted = /["']/.test(mark) && source[range.end] === mark && !match[0].includes(mark);
    if (!isQuoted || isTemplated(match[0]) || /^\s*#/.test(document.lineAt(range.start).text)) continue;
    facts.links.push(markdownLink(document, range, readWikiLink(match)));
  }
}
