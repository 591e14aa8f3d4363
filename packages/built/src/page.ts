import { DocumentError, LIMITS, lazyImport, shared } from '@kblint/core';
import type { Handler } from 'htmlparser2';

const htmlparser = lazyImport<typeof import('htmlparser2')>('htmlparser2');

/** A built page has this link, image or other resource. */
export interface BuiltLink {
  href: string;
  /** This is its text, or an image's `alt`. */
  text: string;
  /** It stands in the navigation, header or footer, which a theme writes. */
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
const UNSEEN = new Set(['script', 'style', 'template', 'title']);
/** This takes `/new/` from `0; url=/new/`. */
const REFRESH = /^[\d.\s]*[;,]\s*(?:url\s*=\s*)?["']?([^"']+)/i;
/** This takes each URL from `a.png 1x, b,c.png 2x`. A comma ends a candidate only after a descriptor or before a space. */
const CANDIDATE = /[\s,]*(\S*[^\s,])(?:,+(?=\s|$)|\s+[^,]*|$)/g;
/** Enough of a link's text is kept to tell it from others. */
const LONGEST_TEXT = 200;

const urlsIn = (attribute: string, value: string) =>
  attribute === 'srcset' ? Array.from(value.matchAll(CANDIDATE), ([, url = '']) => url) : [value.trim()];

/** Reads a page's ids and links, and hands `onText` what readers see. No script is run. Throws a `DocumentError`. */
export function readPage(html: string, onText?: (text: string) => void): BuiltPage {
  const page: BuiltPage = { ids: new Set(), links: [], hasScript: false, textLength: 0 };
  let [depth, frames, unseen] = [0, 0, 0];
  let open: BuiltLink | undefined;
  const handler: Partial<Handler> = {
    onopentag(name, attributes) {
      if (++depth > LIMITS.htmlDepth)
        throw new DocumentError('limit', `its elements nest deeper than ${LIMITS.htmlDepth} levels`);
      if (FRAME.has(name)) frames++;
      if (UNSEEN.has(name)) unseen++;
      const { id, href, rel, content = '' } = attributes;
      if (id) page.ids.add(shared(id));
      if (name === 'a' && attributes.name) page.ids.add(shared(attributes.name));
      if (name === 'script') page.hasScript = true;
      if (name === 'base') page.base ??= href && shared(href);
      if (name === 'link' && rel === 'canonical') page.canonical = href && shared(href);
      if (name === 'meta' && attributes['http-equiv']?.toLowerCase() === 'refresh')
        page.refresh = shared(REFRESH.exec(content)?.[1] ?? '') || undefined;
      for (const attribute of URL_ATTRIBUTES.get(name) ?? []) {
        // A generator writes an empty destination for a link that it has dropped.
        for (const url of urlsIn(attribute, attributes[attribute] ?? '').filter(
          (each) => each !== '' && !each.startsWith('data:'),
        )) {
          const link = { href: shared(url), text: shared(attributes.alt ?? ''), isFrame: frames > 0 };
          page.links.push(link);
          if (name === 'a') open = link;
        }
      }
    },
    ontext(text) {
      if (unseen > 0) return;
      page.textLength += text.trim().length;
      if (open && open.text.length < LONGEST_TEXT) open.text += text;
      if (frames === 0) onText?.(text);
    },
    onclosetag(name) {
      depth--;
      if (FRAME.has(name)) frames--;
      if (UNSEEN.has(name)) unseen--;
      if (name !== 'a' || !open) return;
      open.text = shared(open.text.trim());
      open = undefined;
    },
  };
  new (htmlparser().Parser)(handler).end(html);
  return page;
}
