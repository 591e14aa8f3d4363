import { attempt, lazyImport, percentDecode } from '@kblint/core';

const htmlparser = lazyImport<typeof import('htmlparser2')>('htmlparser2');

/** This takes `latin1` from a `Content-Type`, or from a `<meta>` at the start of a page. */
const CHARSET = /charset\s*=\s*["']?([\w-]+)/i;
/** This takes the address from `0; url=/new`. A page that waits longer is there to be read. */
const REFRESH_AT_ONCE = /^\s*[01](?:\.\d*)?\s*[;,]\s*(?:url\s*=\s*)?["']?([^"']+)/i;

function decodePage(bytes: Buffer, contentType: string): string {
  const [, charset] = CHARSET.exec(contentType) ?? CHARSET.exec(bytes.toString('latin1', 0, 1024)) ?? [];
  return attempt(() => new TextDecoder(charset).decode(bytes)) ?? bytes.toString();
}

/** Returns the places in a page of HTML, and where it sends its reader on to. */
export function readHtml(bytes: Buffer, contentType: string): { ids: Set<string>; refresh?: string } {
  const ids = new Set<string>();
  let refresh: string | undefined;
  let isInNoscript = false;
  const parser = new (htmlparser().Parser)({
    onopentag(tag, { id, name, content = '', 'http-equiv': header }) {
      // GitHub and its like put a prefix before each, which a script takes off.
      for (const each of [id, name]) if (each) ids.add(each).add(each.replace(/^user-content-/, ''));
      isInNoscript ||= tag === 'noscript';
      if (header?.toLowerCase() === 'refresh' && !isInNoscript) refresh ??= REFRESH_AT_ONCE.exec(content)?.[1];
    },
    onclosetag(tag) {
      isInNoscript &&= tag !== 'noscript';
    },
  });
  parser.end(decodePage(bytes, contentType));
  return { ids, refresh };
}

/** The top of the page, a route or the state of a script, a passage of text, or lines of code. */
const NO_ID = /^(?:top$|[/!]|.*=|L\d+(?:C\d+)?(?:-L?\d+(?:C\d+)?)?$)/i;

export function lacks(ids: ReadonlySet<string>, fragment: string): boolean {
  const [id = ''] = fragment.split(':~:');
  return id !== '' && !NO_ID.test(id) && !ids.has(id) && !ids.has(percentDecode(id));
}
