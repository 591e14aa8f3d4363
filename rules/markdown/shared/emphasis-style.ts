import { choice, type RuleContext } from '@kblint/core';
import { type Emphasis, emphasisMarkers, restyleEmphasis } from '@kblint/markdown';

export const EMPHASIS_STYLE = choice(
  ['consistent', 'asterisk', 'underscore'],
  'The marker; `consistent` follows the first',
);

/** The visitor of `emphasis-style` and `strong-style`. */
export function checkEmphasisStyle(
  { document, options, report }: RuleContext<{ style: string }>,
  name: string,
): (node: Emphasis) => void {
  const { text } = document;
  let expected = options.style === 'consistent' ? undefined : options.style;
  return (node) => {
    const found = text[node.start] === '*' ? 'asterisk' : 'underscore';
    expected ??= found;
    if (found === expected) return;
    // Within a word, only asterisks make emphasis.
    if (expected === 'underscore' && /\w/.test((text[node.start - 1] ?? '') + (text[node.end] ?? ''))) return;
    const fix = restyleEmphasis(document, node, expected === 'asterisk' ? '*' : '_');
    for (const marker of emphasisMarkers(node))
      report(marker, `${name} is marked with ${found}s; expected ${expected}s`, { fix });
  };
}
