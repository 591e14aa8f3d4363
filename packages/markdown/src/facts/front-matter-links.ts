import type { Document, Link } from '@kblint/core';
import { frontMatterOf, type Setting } from '@kblint/data';
import { isLocal, markdownLink, urlTarget } from './link.ts';

/** Returns the values at a path of keys, through any lists on the way. */
function valuesAt(setting: Setting, [key, ...rest]: readonly string[]): Setting[] {
  if (key === undefined) return [setting];
  const holders = setting.isList ? setting.children : [setting];
  return holders.flatMap(({ children }) => children.flatMap((each) => (each.key === key ? valuesAt(each, rest) : [])));
}

/** Returns the links that a host's layout makes of front matter. */
export function frontMatterLinks(document: Document): Link[] {
  const { linkKeys = [] } = document.file.syntax ?? {};
  const paths = linkKeys.map((path) => path.split('.'));
  const matter = paths.some(([key = '']) => document.frontmatter?.[key]) ? frontMatterOf(document) : undefined;
  if (!matter) return [];
  const { file, offset } = matter;
  return paths
    .flatMap((keys) => valuesAt(file.settings, keys))
    .flatMap((setting) => {
      const url = setting.value;
      if (typeof url !== 'string' || url === '' || !isLocal(url) || !setting.range) return [];
      const range = { start: offset + setting.range.start, end: offset + setting.range.end };
      // A link that is written with escapes, or over several lines, could not be rewritten.
      if (document.text.slice(range.start, range.end) !== url) return [];
      return markdownLink(document, range, {
        kind: 'link',
        syntax: 'html',
        routed: true,
        ...urlTarget(url, url, range.start),
      });
    });
}
