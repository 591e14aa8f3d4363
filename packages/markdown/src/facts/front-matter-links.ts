import { type Document, frontmatterNode, isRecord, type Link, literalRanges } from '@kblint/core';
import { isLocal, markdownLink, urlTarget } from './link.ts';

/** The mappings at a path of keys, through any lists on the way. */
function holdersAt(value: unknown, keys: readonly string[]): Record<string, unknown>[] {
  const [key, ...rest] = keys;
  const mappings = [value].flat().filter(isRecord);
  return key === undefined ? mappings : mappings.flatMap((each) => holdersAt(each[key], rest));
}

/** The links that a host's layout makes of front matter. */
export function frontMatterLinks(document: Document): Link[] {
  const { linkKeys = [] } = document.file.syntax ?? {};
  const node = linkKeys.length > 0 ? frontmatterNode(document) : undefined;
  if (!node) return [];
  return linkKeys.flatMap((path) => {
    const keys = path.split('.');
    const key = keys.pop() as string;
    return holdersAt(document.frontmatter, keys).flatMap((holder) => {
      const url = holder[key];
      const range = typeof url === 'string' && isLocal(url) && document.view(rangesIn).get(holder)?.get(key);
      return range
        ? markdownLink(document, range, { kind: 'link', syntax: 'html', ...urlTarget(url, url, range.start) })
        : [];
    });
  });
}

const rangesIn = (document: Document) =>
  literalRanges(document.text.slice(0, frontmatterNode(document)?.end), document.frontmatter);
