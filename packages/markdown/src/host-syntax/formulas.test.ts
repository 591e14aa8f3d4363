import { describe, expect, test } from 'vitest';
import { parseOn, shapeOf } from '../../../../test/support/documents.ts';

describe.each(['native', 'remark'])('with the %s parser', (parser) => {
  test.each([
    ['github', '$a [b](c) d$', 'paragraph(inlineMath)'],
    ['github', '$`a`$ and $ b $', 'paragraph(inlineMath text inlineMath)'],
    ['github', '$5, [b](c), $6 and $x$', 'paragraph(text link(text) text inlineMath)'],
    ['github', '5 $ [b](c) 6 $', 'paragraph(text link(text) text)'],
    ['github', '$HOME [b](c) `$PATH`', 'paragraph(text link(text) text inlineCode)'],
    ['github', '$$\na\n\nb\n$$\n\n# c', 'math heading(text)'],
    ['github', '$$\\begin{a}\n+ b\n\\end{a}$$\n\n# c\n\n$$\nd\n$$', 'math heading(text) math'],
    ['github', '> $$\n> a $$\n\n# c', 'blockquote(math) heading(text)'],
    ['github', '$$\n\n# c\n\n$$\nd\n$$', 'paragraph(text) heading(text) math'],
    [
      'github',
      '$5 and $6\n\nIn $A:\n- [$b](c)',
      'paragraph(text) paragraph(text) list(listItem(paragraph(link(text))))',
    ],
    ['jekyll', '$a [b](c) d$ $$e {{ f }}$$', 'paragraph(text link(text) text inlineMath)'],
    ['jekyll', '{{ $a }} [b](c) {{ $d }}', 'paragraph(raw text link(text) text raw)'],
    ['hugo', '$a [b](c) d$', 'paragraph(text link(text) text)'],
    ['hugo', '$$\n[b](c)\n$$', 'paragraph(text link(text) text)'],
  ])('%s reads %j as %s', async (flavor, text, shape) => {
    expect(shapeOf((await parseOn(flavor, text, parser)).root)).toBe(shape);
  });
});
