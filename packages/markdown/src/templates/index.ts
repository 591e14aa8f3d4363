import type { TemplateLanguage } from '@kblint/core';
import { type Mask, rangeOf } from '../host-syntax/mask.ts';
import { maskGo } from './go.ts';
import { maskLiquid } from './liquid.ts';
import { maskTemplate, tagPattern } from './tags.ts';

const JINJA = tagPattern(['\\{\\{', '\\}\\}'], ['\\{%', '%\\}']);
const INTERPOLATION = tagPattern(['\\{\\{', '\\}\\}']);

function maskOutsideCode(mask: Mask, pattern: RegExp): void {
  for (const match of mask.matches('{', pattern)) if (!match[0].includes('`')) maskTemplate(mask, rangeOf(match));
}

/** Each marks the tags of one template language, as `raw` nodes named `template`. */
export const TEMPLATES: Readonly<Record<TemplateLanguage, (mask: Mask) => void>> = {
  liquid: maskLiquid,
  go: maskGo,
  jinja: (mask) => maskOutsideCode(mask, JINJA),
  vue: (mask) => maskOutsideCode(mask, INTERPOLATION),
};
