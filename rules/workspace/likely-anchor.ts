import { type Anchor, remember, WordIndex } from '@kblint/core';

/** Hosts differ in what they do with case, accents and punctuation, and so do authors' guesses. */
const keyOf = (text: string) =>
  text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '');

const indexes = new WeakMap<readonly Anchor[], { byKey: Map<string, Anchor>; words: WordIndex }>();

function indexOf(anchors: readonly Anchor[]) {
  const byKey = new Map<string, Anchor>();
  for (const anchor of anchors.toReversed()) if (anchor.title) byKey.set(keyOf(anchor.title), anchor);
  for (const anchor of anchors.toReversed()) byKey.set(keyOf(anchor.id), anchor);
  return { byKey, words: new WordIndex(byKey.keys()) };
}

/** The anchor that a fragment which names none likeliest means. */
export function likelyAnchor(fragment: string, anchors: readonly Anchor[]): Anchor | undefined {
  const index = remember(indexes, anchors, () => indexOf(anchors));
  const key = keyOf(fragment);
  const word = index.byKey.has(key) ? key : index.words.nearest(key);
  return word ? index.byKey.get(word) : undefined;
}
