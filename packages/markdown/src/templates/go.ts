import { type Mask, rangeOf } from '../host-syntax/mask.ts';
import { closerFinder, maskTemplate, tagPattern } from './tags.ts';

const SHORTCODE = tagPattern(['\\{\\{<', '>\\}\\}'], ['\\{\\{%', '%\\}\\}']);
const HOLDS_CODE =
  /^(?:highlight|code|codeblock|mermaid|katex|math|latex|chart|plantuml|goat|raw|rawhtml|html|unsafe|comment)$/;

/** Hugo's shortcodes. */
export function maskGo(mask: Mask): void {
  const closer = closerFinder(mask.text, (name) => `\\{\\{[<%]\\s*/\\s*${name}\\s*[>%]\\}\\}`);
  for (const match of mask.matches('{{', SHORTCODE)) {
    const { start, end } = rangeOf(match);
    if (!mask.isFree(start)) continue;
    // A closing tag has no name here, and neither has an escaped one.
    const name = /^...\s*(\w[\w./-]*)/.exec(match[0])?.[1] ?? '';
    const body = HOLDS_CODE.test(name) && !/\/\s*...$/.test(match[0]) ? closer(name, end) : undefined;
    maskTemplate(mask, { start, end: body?.end ?? end }, { preprocessed: true });
  }
}
