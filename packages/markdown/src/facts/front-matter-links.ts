import { type Document, frontmatterNode, type Link } from '@kblint/core';
import { readData, type Setting } from '@kblint/data';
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
  const node = linkKeys.length > 0 ? frontmatterNode(document) : undefined;
  const paths = node ? linkKeys.map((path) => path.split('.')) : [];
  if (!node || !paths.some(([key = '']) => document.frontmatter?.[key])) return [];
  const matter = readData(node.type, node.value);
  const offset = document.text.indexOf(node.value, node.type === 'json' ? 0 : document.text.indexOf('\n'));
  return paths
    .flatMap((keys) => valuesAt(matter, keys))
    .flatMap((setting) => {
      const url = setting.value;
      if (typeof url !== 'string' || url === '' || !isLocal(url) || !setting.range) return [];
      const range = { start: offset + setting.range.start, end: offset + setting.range.end };
      // A link that is written with escapes, or over several lines, could not be rewritten.
      if (document.text.slice(range.start, range.end) !== url) return [];
      return markdownLink(document, range, { kind: 'link', syntax: 'html', ...urlTarget(url, url, range.start) });
    });
}
