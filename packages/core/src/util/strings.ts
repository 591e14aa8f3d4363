/** A piece of a string keeps the whole of it in memory, and facts and messages outlive a document's text. */
export const detached = (text: string): string => ` ${text}`.slice(1);

const POOL_SIZE = 200_000;
const pool = new Map<string, string>();

/** Like `detached`, with one copy for the many links or messages that say the same. */
export function shared(text: string): string {
  let copy = pool.get(text);
  if (copy !== undefined) return copy;
  if (pool.size >= POOL_SIZE) pool.clear();
  copy = detached(text);
  pool.set(copy, copy);
  return copy;
}

/** This matches a run of escaped bytes, such as the `%C3%A9` of `caf%C3%A9`. */
const ESCAPED_BYTES = /(?:%[\dA-Fa-f]{2})+/g;

/** Undoes a URL's escapes. A `%` that starts none, as in `100%`, stays as it is written. */
export function percentDecode(text: string): string {
  if (!text.includes('%')) return text;
  return text.replace(ESCAPED_BYTES, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}

/** Returns the source of a pattern that matches the text as it is. */
export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** Returns the match of a sticky pattern at an offset, or the next one of a global pattern. */
export function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/** Writes every byte of a text as a percent escape. */
export const percentEncode = (text: string): string =>
  Array.from(Buffer.from(text), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join('');

/** Returns what the spellings of a name share where letter case and Unicode's normal form do not count. */
export const foldName = (name: string): string => name.normalize().toLowerCase();
