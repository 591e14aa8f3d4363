import { WORD } from './scan/grammar.ts';

/** The attributes `idprefix` and `idseparator`. */
export interface IdStyle {
  prefix: string;
  separator: string;
}

export const DEFAULT_ID_STYLE: IdStyle = { prefix: '_', separator: '_' };

const DROPPED = new RegExp(String.raw`<[^<>]+>|&(?:[a-z]{2,}\d{0,2}|#\d{2,6}|#x[\da-f]{2,5});|[^ ${WORD}.-]`, 'gu');

/** The id of a section, from its title as HTML. */
export function generateId(html: string, { prefix, separator: chosen }: IdStyle = DEFAULT_ID_STYLE): string {
  const text = prefix + html.toLowerCase().replace(DROPPED, '');
  const [separator] = chosen;
  if (!separator) return text.replaceAll(' ', '');
  const words = text.replaceAll(separator, ' ').replace(/[ .-]+/g, ' ');
  return (prefix ? words.trimEnd() : words.trim()).replaceAll(' ', separator);
}

/** Hands out ids that are not taken, by counting repeats from 2. */
export class IdCounter {
  readonly #next = new Map<string, number>();

  constructor(private readonly taken: { has(id: string): boolean }) {}

  unique(id: string, { separator }: IdStyle): string {
    if (!this.taken.has(id)) return id;
    const stem = id + separator.slice(0, 1);
    let count = this.#next.get(stem) ?? 2;
    while (this.taken.has(stem + count)) count++;
    this.#next.set(stem, count);
    return stem + count;
  }
}

/** What is left of an id whatever its prefix and separator. */
export const looseId = (id: string): string => id.replace(/[^\p{L}\p{N}]/gu, '');

const HTML_ID = /<(?:a\s[^<>]{0,500}?(?<=\s)name|[a-z][^<>]{0,500}?\sid)=["']?([^\s"'<>]+)/gi;

/** The ids that raw HTML gives, each with its offset. */
export const htmlIdsIn = (html: string): { id: string; index: number }[] =>
  Array.from(html.matchAll(HTML_ID), ({ 0: tag, 1: id = '', index }) => ({
    id,
    index: index + tag.length - id.length,
  }));
