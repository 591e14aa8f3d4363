import { isAlone, type MarkDetails, type Mask, rangeOf } from '../host-syntax/mask.ts';

/** Lines that open or close a container, and other directives of one line. The pattern matches just the directive. */
export function maskLines(mask: Mask, hint: string, pattern: RegExp, name: string, details?: MarkDetails): void {
  for (const match of mask.matches(hint, pattern)) {
    const range = rangeOf(match);
    if (isAlone(mask.text, range)) mask.raw(range, name, { shape: 'block', ...details });
  }
}

const COLON_FENCE = /:::(?:.*\S)?/gm;
const CONTAINER_ID = /\{(?:[^{}]*\s)?#([^\s{}]+)[^{}]*\}$/;

export function maskColonFences(mask: Mask): void {
  for (const match of mask.matches(':::', COLON_FENCE)) {
    const range = rangeOf(match);
    if (isAlone(mask.text, range)) mask.raw(range, 'fence', { shape: 'block', id: CONTAINER_ID.exec(match[0])?.[1] });
  }
}
