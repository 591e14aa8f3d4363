import type { Range } from '../document/source.ts';

/** kblint cannot do the job. The message names the file, the cause and the remedy, and is all the user sees. */
export class UserError extends Error {
  override name = 'UserError';
}

/** One document cannot be read as its language. It becomes that file's diagnostic, and the run goes on. */
export class DocumentError extends Error {
  override name = 'DocumentError';

  /** A plugin may have imported another copy of kblint than the one that runs it. */
  static override [Symbol.hasInstance](value: unknown): value is DocumentError {
    return value instanceof Error && value.name === 'DocumentError';
  }

  constructor(
    readonly rule: 'parse-error' | 'limit',
    message: string,
    readonly range: Range = { start: 0, end: 0 },
  ) {
    super(message);
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Returns what `work` returns, or `undefined` if it throws. Use it only where no cause of failure matters. */
export function attempt<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
