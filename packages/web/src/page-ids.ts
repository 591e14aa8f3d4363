import { percentDecode } from '@kblint/core';

const ID = /(?<=[\s"'])(?:id|name)\s{0,9}=\s{0,9}(?:"([^"]{1,999})"|'([^']{1,999})'|([^\s"'>]{1,999}))/gi;
const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

const withoutEntities = (text: string) =>
  text.replace(/&(?:#(\d{1,6}|x[\da-f]{1,5})|(amp|lt|gt|quot|apos));/g, (_, code?: string, name = '') =>
    code ? String.fromCodePoint(Number(`0${code.toLowerCase()}`)) : (ENTITIES[name] as string),
  );

/** The places in a page of HTML. GitHub and its like put a prefix before each, which a script takes off. */
export function idsIn(html: string): Set<string> {
  const ids = new Set<string>();
  for (const [, double, single, bare] of html.matchAll(ID)) {
    const id = withoutEntities(double ?? single ?? bare ?? '');
    ids.add(id).add(id.replace(/^user-content-/, ''));
  }
  return ids;
}

/** The top of the page, a route or the state of a script, a passage of text, or lines of code. */
const NO_ID = /^(?:top$|[/!]|.*=|L\d+(?:C\d+)?(?:-L?\d+(?:C\d+)?)?$)/i;

export function lacks(ids: ReadonlySet<string>, fragment: string): boolean {
  const [id = ''] = fragment.split(':~:');
  return id !== '' && !NO_ID.test(id) && !ids.has(id) && !ids.has(percentDecode(id));
}
