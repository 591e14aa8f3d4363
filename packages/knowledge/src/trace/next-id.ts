import { didYouMean, quote, UserError } from '@kblint/core';
import { type EntryType, type MarkspecProject, splitNumber, typesOf } from '@kblint/markspec';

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
function nextInSeries(entries: Iterable<Named>, prefix: string): { displayId: string; isFirst: boolean } {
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
  const number = digits ? String(BigInt(digits) + 1n).padStart(digits.length, '0') : FIRST_NUMBER;
  return { displayId: stem + number, isFirst: !digits };
}

function nextOfType({ name, pattern }: EntryType, taken: readonly string[], scope: string | undefined): string {
  if (!pattern)
    throw new UserError(`The type ${quote(name)} has no pattern for its display ids. Give it one in the profile.`);
  if (pattern.needsScope && scope === undefined)
    throw new UserError(`The ids of ${quote(name)} look like ${pattern.text}. Name the scope with --scope.`);
  const displayId = pattern.next(taken, scope);
  if (!pattern.matches(displayId))
    throw new UserError(`The scope ${quote(scope ?? '')} does not fit ${pattern.text}. Use letters and digits.`);
  return displayId;
}

/** Returns the next display id of a profile's type, or of the series that starts with `name`. */
export function nextDisplayId(
  { all, imported, markspec }: { all: readonly Named[]; imported: readonly Named[]; markspec: MarkspecProject },
  name: string,
  scope?: string,
): { displayId: string; type?: string } {
  const { profile, lacksProfile } = markspec;
  const entries = all.concat(imported);
  const type = profile.types.get(name);
  if (type)
    return {
      displayId: nextOfType(
        type,
        entries.map(({ displayId }) => displayId),
        scope,
      ),
      type: name,
    };
  const { displayId, isFirst } = nextInSeries(entries, name);
  const types = [...profile.types.keys()];
  // Types are named in small letters, and series in capitals.
  if (isFirst && lacksProfile && /^[a-z]/.test(name))
    throw new UserError(
      `${quote(name)} may be a type of the profile, which cannot be used. "kblint trace profile" says why.`,
    );
  if (isFirst && types.length > 0 && typesOf(profile, { displayId }).length === 0)
    throw new UserError(
      `The profile has no type ${quote(name)}.${didYouMean(name, types) || ` There are ${types.join(', ')}.`}`,
    );
  return { displayId };
}
