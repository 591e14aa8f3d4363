import { type Document, isWebAddress, matchRanges, type Range, type WebLink } from '@kblint/core';
import { Attributes } from './book/attributes.ts';
import { unwrapped } from './link-facts.ts';
import { scanOf } from './parse.ts';

/** As in `{url-docs}/setup[Set-up]`, which is a link only once the attribute is filled in. */
const BY_ATTRIBUTE = /(?<![\\\w:/])\{[\w-]+\}[^\s[\]]{0,999}(?=\[)/g;

function targetsOf(document: Document): Range[] {
  const macros = scanOf(document).macros.filter(({ syntax }) => ['link', 'image', 'media'].includes(syntax));
  const bare = document.nodes('link').filter(({ url, start }) => document.text.startsWith(url, start));
  const byAttribute = document
    .nodes('text')
    .flatMap((node) => matchRanges(document.slice(node), BY_ATTRIBUTE, node.start));
  return [
    ...macros.map(({ target }) => unwrapped(document, target)),
    ...bare.map(({ url, start }) => ({ start, end: start + url.length })),
    ...byAttribute,
  ];
}

/** The links, images and media that lead to the web. The attributes that the file is sure to set are filled in. */
export function asciidocWebLinks(document: Document): WebLink[] {
  const attributes = new Attributes();
  const links: WebLink[] = [];
  let conditionals = 0;
  for (const each of [...scanOf(document).instructions, ...targetsOf(document)].sort((a, b) => a.start - b.start)) {
    if (!('type' in each)) {
      const written = document.slice(each);
      const { text, doubt } = attributes.expand(written);
      const url = (doubt ? written : text).replaceAll('&amp;', '&');
      // A bare address ends where a placeholder starts.
      const rest = /^<[\w-]+>/.exec(document.text.slice(each.end, each.end + 40))?.[0] ?? '';
      if (isWebAddress(url)) links.push({ ...each, url: url + rest, isComputed: text !== written });
    } else if (each.type === 'if') conditionals++;
    else if (each.type === 'endif') conditionals = Math.max(0, conditionals - 1);
    else attributes.set(each.name, each.value, conditionals > 0 ? 'a conditional sets it' : undefined);
  }
  return links;
}
