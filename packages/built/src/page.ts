import { DocumentError, LIMITS, lazyImport, type Range, shared } from '@kblint/core';
import type { Handler } from 'htmlparser2';

const htmlparser = lazyImport<typeof import('htmlparser2')>('htmlparser2');

/** A built page has this link, image or other resource. */
export interface BuiltLink {
  href: string;
  /** This is its text, or an image's `alt`. */
  text: string;
  /** It stands in the navigation, header or footer, or beside the main part, where a theme writes. */
  isFrame: boolean;
}

export interface BuiltPage {
  ids: Set<string>;
  links: BuiltLink[];
  /** These are the URLs of its `<base>`, its meta refresh and its canonical link. */
  base?: string;
  refresh?: string;
  canonical?: string;
  hasScript: boolean;
  /** This is the length of the text that readers see. */
  textLength: number;
}

const URL_ATTRIBUTES = new Map<string, readonly string[]>([
  ...['a', 'area', 'link'].map((name) => [name, ['href']] as const),
  ...['audio', 'embed', 'iframe', 'script', 'track'].map((name) => [name, ['src']] as const),
  ...['img', 'source'].map((name) => [name, ['src', 'srcset']] as const),
  ['video', ['src', 'poster']],
  ['object', ['data']],
]);
const FRAME = new Set(['head', 'nav', 'header', 'footer']);
const UNSEEN = new Set(['script', 'style', 'template', 'title', 'noscript']);
/** This takes `/new/` from `0; url=/new/`. */
const REFRESH = /^[\d.\s]*[;,]\s*(?:url\s*=\s*)?["']?([^"']+)/i;
/** This takes each URL from `a.png 1x, b,c.png 2x`. A comma ends a candidate only after a descriptor or before a space. */
const CANDIDATE = /([^\s,](?:\S*[^\s,])?)(?:\s[^,]*)?/g;
/** Enough of a link's text is kept to tell it from others. */
const LONGEST_TEXT = 200;

const urlsIn = (attribute: string, value: string) =>
  attribute === 'srcset' ? Array.from(value.matchAll(CANDIDATE), ([, url = '']) => url) : [value.trim()];

export interface Listeners {
  /** This is handed what readers see. */
  onText?(text: string): void;
  /** This is handed each destination, with the range of its tag. */
  onLink?(href: string, tag: Range): void;
}

/** An element is in these parts of a page. No link in a `<template>` is shown until a script has filled it in. */
interface Within {
  isFrame: boolean;
  isMain: boolean;
  isUnseen: boolean;
  isTemplate: boolean;
}

const TOP: Within = { isFrame: false, isMain: false, isUnseen: false, isTemplate: false };

/** Reads a page's ids and links. No script is run. Throws a `DocumentError`. */
export function readPage(html: string, { onText, onLink }: Listeners = {}): BuiltPage {
  const page: BuiltPage = { ids: new Set(), links: [], hasScript: false, textLength: 0 };
  const outer: Within[] = [];
  const besideMain: BuiltLink[] = [];
  let within = TOP;
  let hasMain = false;
  let open: BuiltLink | undefined;
  const addLink = (url: string, text = '') => {
    const link = { href: shared(url), text: shared(text), isFrame: within.isFrame };
    page.links.push(link);
    if (!within.isMain) besideMain.push(link);
    onLink?.(url, { start: parser.startIndex, end: parser.endIndex });
    return link;
  };
  const handler: Partial<Handler> = {
    onopentag(name, attributes) {
      if (outer.push(within) > LIMITS.htmlDepth)
        throw new DocumentError('limit', `its elements nest deeper than ${LIMITS.htmlDepth} levels`);
      const { id, href, rel, role, content = '' } = attributes;
      within = {
        isFrame: within.isFrame || FRAME.has(name) || role === 'navigation',
        isMain: within.isMain || name === 'main' || role === 'main',
        isUnseen: within.isUnseen || UNSEEN.has(name),
        isTemplate: within.isTemplate || name === 'template',
      };
      hasMain ||= within.isMain;
      if (id) page.ids.add(shared(id));
      if (name === 'a' && attributes.name) page.ids.add(shared(attributes.name));
      if (name === 'script') page.hasScript = true;
      if (name === 'base') page.base ??= href && shared(href);
      if (name === 'link' && rel === 'canonical') page.canonical = href && shared(href);
      if (within.isTemplate) return;
      if (name === 'meta' && !within.isUnseen && attributes['http-equiv']?.toLowerCase() === 'refresh') {
        const [, url] = REFRESH.exec(content) ?? [];
        if (url) page.refresh = addLink(url.trim()).href;
      }
      for (const attribute of URL_ATTRIBUTES.get(name) ?? []) {
        // A generator writes an empty destination for a link that it has dropped.
        for (const url of urlsIn(attribute, attributes[attribute] ?? '').filter(
          (each) => each !== '' && !each.startsWith('data:'),
        )) {
          const link = addLink(url, attributes.alt);
          if (name === 'a') open = link;
        }
      }
    },
    ontext(text) {
      if (within.isUnseen) return;
      page.textLength += text.trim().length;
      if (open && open.text.length < LONGEST_TEXT) open.text += text;
      if (!within.isFrame) onText?.(text);
    },
    onclosetag(name) {
      within = outer.pop() ?? TOP;
      if (name !== 'a' || !open) return;
      open.text = shared(open.text.trim());
      open = undefined;
    },
  };
  const parser = new (htmlparser().Parser)(handler);
  parser.end(html);
  // Each link on the page, or to it, is resolved against these.
  if ([page.base, page.refresh].some((url = '') => url.length > LIMITS.htmlAddress))
    throw new DocumentError('limit', `its <base> or its refresh is longer than ${LIMITS.htmlAddress} characters`);
  for (const link of hasMain ? besideMain : []) link.isFrame = true;
  return page;
}
