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

/** Text with a malformed escape, such as `100%`, stays as it is written. */
export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The match of a sticky pattern at an offset. */
export function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}
