import type { Failure, FaultKind } from './answer.ts';

export class Fault extends Error {
  constructor(
    readonly kind: FaultKind,
    reason: string,
  ) {
    super(reason);
  }
}

export const timedOut = (): Fault => new Fault('timeout', 'it timed out');

/** Only an error's code is ever shown, since its message may quote an address with its password. */
export function codeOf(error: unknown): string {
  const { code, name } = (error ?? {}) as { code?: unknown; name?: unknown };
  return String(typeof code === 'string' ? code : name);
}

const KNOWN: readonly [RegExp, FaultKind, string][] = [
  [/TIMEOUT|TIMEDOUT/i, 'timeout', 'it timed out'],
  [/^(?:ECONNRESET|EPIPE|ECONNABORTED|UND_ERR_SOCKET)$/, 'reset', 'the connection was reset'],
  [/^ECONNREFUSED$/, 'refused', 'the connection was refused'],
  [/^E(?:HOST|NET)(?:UNREACH|DOWN)$|^EADDRNOTAVAIL$/, 'refused', 'there is no route to the host'],
  [/^HPE_|^HTTPParserError$/, 'other', 'the answer is not valid HTTP'],
];

export function failureOf(error: unknown): Failure {
  if (error instanceof Fault) return { fault: error.kind, reason: error.message };
  const code = codeOf(error);
  const [, fault = 'other', reason = `the request failed (${code})`] = KNOWN.find(([test]) => test.test(code)) ?? [];
  return { fault, reason };
}
