import { type Anchor, remember, WordIndex } from '@kblint/core';
import { isMisspelling, lettersOf, onlyOne } from './likeness.ts';

const indexes = new WeakMap<readonly Anchor[], { byKey: Map<string, Anchor>; words: WordIndex }>();

function indexOf(anchors: readonly Anchor[]) {
  const byKey = new Map<string, Anchor>();
  for (const anchor of anchors.toReversed()) if (anchor.title) byKey.set(lettersOf(anchor.title), anchor);
  for (const anchor of anchors.toReversed()) byKey.set(lettersOf(anchor.id), anchor);
  return { byKey, words: new WordIndex(byKey.keys()) };
}

/** This fits the `a2-` of `a2-weak-accounts`, and the `6-` of `6-test-it`. */
const NUMBERING = /^\p{L}?\d+[-_.]+/u;

/** Tells whether a heading has grown in one place, by at most half: `set-up-access` to `set-up-access-optional`. */
function hasGrown(written: string, meant: string): boolean {
  const added = meant.length - written.length;
  if (added <= 0 || added > written.length / 2) return false;
  let start = 0;
  while (start < written.length && written[start] === meant[start]) start++;
  // `step-12` is another step than `step-1`.
  return meant.endsWith(written.slice(start)) && !(start > 0 && /^\d\d$/.test(meant.slice(start - 1, start + 1)));
}

/** Returns the anchor that a fragment evidently means. A heading with one word in the place of another is not it. */
export function likelyAnchor(fragment: string, anchors: readonly Anchor[]): Anchor | undefined {
  const { byKey, words } = remember(indexes, anchors, () => indexOf(anchors));
  const key = lettersOf(fragment);
  if (key === '') return undefined;
  const near = words.around(key);
  const only = (fits: typeof hasGrown) => onlyOne(near.flatMap((each) => (fits(key, each) && byKey.get(each)) || []));
  return (
    byKey.get(key) ?? only(isMisspelling) ?? byKey.get(lettersOf(fragment.replace(NUMBERING, ''))) ?? only(hasGrown)
  );
}
