import { type Mask, rangeOf } from '../host-syntax/mask.ts';
import { closerFinder, maskTemplate, tagPattern } from './tags.ts';

const LIQUID = tagPattern(['\\{\\{', '\\}\\}'], ['\\{%', '%\\}']);
const HOLDS_CODE = /^(?:highlight|comment|katex|mermaid|plantuml|codeblock)$/;

export function maskLiquid(mask: Mask): void {
  const closer = closerFinder(mask.text, (name) => `\\{%-?\\s*end${name}\\s*-?%\\}`);
  let rawEnd = 0;
  for (const match of mask.matches('{', LIQUID)) {
    const { start, end } = rangeOf(match);
    if (start < rawEnd || !mask.isFree(start)) continue;
    const name = /^\{%-?\s*(\w+)/.exec(match[0])?.[1];
    // Without front matter Liquid may not run at all, and then what is in code is an example.
    if ((mask.base === 0 || match[0].includes('`')) && name !== 'raw' && mask.isCode(start)) continue;
    const closing = name && (name === 'raw' || HOLDS_CODE.test(name)) ? closer(name, end) : undefined;
    if (name === 'raw' && closing) {
      maskTemplate(mask, closing, { preprocessed: true });
      rawEnd = closing.end;
    }
    const range = { start, end: name === 'raw' ? end : (closing?.end ?? end) };
    maskTemplate(mask, range, { preprocessed: true });
  }
}
