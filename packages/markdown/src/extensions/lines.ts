import { isAlone, type Mask, rangeOf } from '../host-syntax/mask.ts';

type IdReader = (match: RegExpExecArray) => string | undefined;

/** Lines that open or close a container, and other directives of one line. The pattern matches just the directive. */
export function maskLines(mask: Mask, hint: string, pattern: RegExp, name: string, idIn?: IdReader): void {
  for (const match of mask.matches(hint, pattern)) {
    const range = rangeOf(match);
    if (isAlone(mask.text, range)) mask.raw(range, name, { shape: 'block', id: idIn?.(match) });
  }
}

const COLON_FENCE = /:::(?:.*\S)?/gm;
const CONTAINER_ID = /\{(?:[^{}]*\s)?#([^\s{}]+)[^{}]*\}$/;

export const maskColonFences = (mask: Mask): void =>
  maskLines(mask, ':::', COLON_FENCE, 'fence', ([fence]) => CONTAINER_ID.exec(fence)?.[1]);
