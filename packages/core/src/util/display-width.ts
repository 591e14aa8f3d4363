import { lazyImport } from './lazy.ts';

const eastAsian = lazyImport<typeof import('get-east-asian-width')>('get-east-asian-width');

const ONE_COLUMN_EACH = /^[ -~\u00a0-\u00ac\u00ae-\u02ff\u2010-\u2027]*$/;
const NEEDS_CLUSTERS = /[\p{M}\p{Cf}\p{Emoji_Modifier}\p{Regional_Indicator}\u1100-\u11ff]/u;
const INVISIBLE = /^[\p{M}\p{Cf}\p{Cc}]+$/u;
const EMOJI = /\p{Emoji_Presentation}|\p{Emoji}\ufe0f|\p{Extended_Pictographic}\u200d/u;
let segmenter: Intl.Segmenter | undefined;

function* clusters(text: string): Iterable<string> {
  segmenter ??= new Intl.Segmenter();
  for (const { segment } of segmenter.segment(text)) yield segment;
}

export const isOneColumnEach = (text: string): boolean => ONE_COLUMN_EACH.test(text);

/** How many columns text takes in a fixed-width font. Segmenting is slow to start, so it is the last resort. */
export function displayWidth(text: string): number {
  if (ONE_COLUMN_EACH.test(text)) return text.length;
  let width = 0;
  for (const cluster of NEEDS_CLUSTERS.test(text) ? clusters(text) : text) {
    if (ONE_COLUMN_EACH.test(cluster)) width += 1;
    else if (EMOJI.test(cluster)) width += 2;
    else if (!INVISIBLE.test(cluster)) width += eastAsian().eastAsianWidth(cluster.codePointAt(0) as number);
  }
  return width;
}
