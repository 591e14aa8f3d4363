/** What the text between two brackets stands for. */
export type Target =
  | { kind: 'anchor'; name: string }
  | { kind: 'url' }
  | { kind: 'definition'; name: string }
  /** The fragment is all after the first `#`, and so starts with another in `page##name`. */
  | { kind: 'page'; page: string; fragment?: string };

const URL = /^(?:[a-z_-][\w+.-]*:\/\/|mailto:)/i;

/** `undefined` if the text is no link. */
export function readTarget(text: string): Target | undefined {
  if (text === '' || text === '#' || text !== text.trim() || /[|\]]/.test(text)) return undefined;
  if (text.startsWith('#')) return { kind: 'anchor', name: text.slice(1).trim() };
  if (URL.test(text)) return { kind: 'url' };
  if (text.endsWith('#')) return { kind: 'definition', name: text.slice(0, -1) };
  const hash = text.indexOf('#');
  return hash < 0
    ? { kind: 'page', page: text }
    : { kind: 'page', page: text.slice(0, hash), fragment: text.slice(hash + 1) };
}

export const EXTENSION = '.xi';

/** A page's file, relative to the folder of the page that links to it. */
export const fileOfPage = (page: string): string => page.replaceAll(' ', '_').toLowerCase() + EXTENSION;
