import { quote, UserError } from '@kblint/core';
import { splitNumber } from '@kblint/markspec';

type Named = { displayId: string };

const FIRST_NUMBER = '0001';

/** The highest number in use after each stem, as it is written. */
function highestByStem(entries: Iterable<Named>): Map<string, string> {
  const highest = new Map<string, string>();
  for (const { displayId } of entries) {
    const { stem, digits } = splitNumber(displayId);
    if (digits && BigInt(digits) > BigInt(highest.get(stem) ?? -1)) highest.set(stem, digits);
  }
  return highest;
}

/**
 * The display id after the highest that starts with `prefix`. Gaps are not filled, since a deleted id may still be
 * cited. `SRS` is enough for `SRS_PMP_` if there is no other series of that type.
 */
export function nextDisplayId(entries: Iterable<Named>, prefix: string): string {
  if (!/^[\p{L}\p{N}][\p{L}\p{N}_./-]*$/u.test(prefix)) {
    throw new UserError(`${quote(prefix)} cannot start a display id. Give one such as SRS_PMP or REQ-.`);
  }
  const highest = highestByStem(entries);
  const starts = /[_./-]$/.test(prefix) ? [prefix] : [`${prefix}_`, `${prefix}-`, `${prefix}.`];
  const exact = [prefix, ...starts].find((stem) => highest.has(stem));
  const longer = [...highest.keys()].filter((stem) => starts.some((start) => stem.startsWith(start)));
  if (!exact && longer.length > 1) {
    const choices = longer.slice(0, 10).map((stem) => quote(stem));
    throw new UserError(`Several series start with ${quote(prefix)}: ${choices.join(', ')}. Name one.`);
  }
  const stem = exact ?? longer[0] ?? (starts[prefix.includes('-') && starts.length > 1 ? 1 : 0] as string);
  const digits = highest.get(stem);
  return stem + (digits ? String(BigInt(digits) + 1n).padStart(digits.length, '0') : FIRST_NUMBER);
}
