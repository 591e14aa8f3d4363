import fc from 'fast-check';

// Untidy pages as people write them for a site: indented by eye, and with the engine's own syntax.

const { array, constantFrom, oneof, record, tuple } = fc;

const WORDS = 'the beans Came up. well? Yes, snake_case 茶 2024 long-word'.split(' ');
// biome-ignore format: a list of samples
const SPANS = [
  '*a b*', '_a_', '**a**', '__a b__', '***a***', '**a *b* c**', '*a **b** c*', '**a *b* c *d* e**', '**a *b***', '*a_b*', '*茶*。', '*a [b](https://example.com/_c_)*', '*a\\*b*', '*1.*', '__init__', '_a_\'s',
  'un*do*ing', 'x-*y*', '(*a*)', '*a*:', '*`a`*', '`a  b`', '`a|b`',
  '[a *b*](https://example.com/a_b "c d")', '[ref]', '[a][ref]', 'https://example.com/a_b', '<b>*a*</b>', '[^n]', '$a*b*c$', '$5', '"*a*"',
];
const TRAPS = '* _ - + # > 1. 2) | \\ ` [ ] : --'.split(' ');

const indented = (width, lines) => lines.map((line) => (line === '' ? '' : ' '.repeat(width) + line));
const gap = constantFrom([''], [''], [''], [], ['', ''], [' ']);

/** `own` holds the dialect's spans, its blocks of fixed lines, and the lines around or above its containers. */
function pages(own) {
  const token = oneof(
    { arbitrary: constantFrom(...WORDS), weight: 12 },
    { arbitrary: constantFrom(...SPANS, ...own.spans), weight: 6 },
    constantFrom(...TRAPS),
  );
  const phrase = array(token, { minLength: 1, maxLength: 5 }).map((words) => words.join(' '));
  const line = tuple(constantFrom(...WORDS), phrase, constantFrom('', '', '', '', ' ', '  ', '   ', '\\', '\\\\'));
  const paragraph = array(line, { minLength: 1, maxLength: 2 }).map((lines) =>
    lines.map(([a, b, end]) => `${a} ${b}${end}`),
  );
  const heading = oneof(
    tuple(constantFrom('# ', '## ', '####  ', '##', ' ## '), phrase, constantFrom('', '', ' ', ' ##', ' ## ')).map(
      (parts) => [parts.join('')],
    ),
    tuple(phrase, constantFrom('===', '---')),
  );
  const code = tuple(
    constantFrom('```', '```', '~~~', '````'),
    constantFrom('', 'sh', 'sh ', ' sh', '{.sh}'),
    array(constantFrom('a ', '', '\tb', '  * c', '# d', '1. e'), { maxLength: 3 }),
  ).map(([fence, info, lines]) => [fence + info, ...lines, fence]);
  const table = tuple(
    constantFrom('|', '|', ''),
    array(array(phrase, { minLength: 1, maxLength: 2 }), { maxLength: 2 }),
  ).map(([edge, rows]) => [['a', 'b'], [':-', '--:'], ...rows].map((cells) => edge + cells.join(' |') + edge));
  // biome-ignore format: a list of samples
  const fixed = constantFrom(
    ['***'], ['- - -'], ['---'], ['[ref]: https://example.com'], ['[^n]: A note', '    of two lines.'], ['    a ', '', '', '      b'],
    ['$$', 'a', '+ b ', '$$'], ['$$\\begin{x}', 'a *b* ', '\\end{x}$$'], ...own.blocks,
  );
  const { blocks } = fc.letrec((tie) => ({
    list: record({
      markers: constantFrom(['-'], ['*'], ['+'], ['1.'], ['1.', '3.'], ['1)', '3)'], ['9.', '9.'], ['- [ ]']),
      indent: constantFrom(0, 0, 0, 1, 2),
      spaces: constantFrom(' ', ' ', '  ', '   '),
      hang: constantFrom(undefined, undefined, 4, 4, 2, 0),
      items: array(tuple(paragraph, gap, oneof(fc.constant([]), tie('blocks'))), { minLength: 1, maxLength: 3 }),
    }).map(({ markers, indent, spaces, hang, items }) =>
      items.flatMap((parts, index) => {
        const [first, ...rest] = parts.flat();
        const marker = markers[index % markers.length] + spaces;
        return indented(indent, [marker + first, ...indented(hang ?? marker.length, rest)]);
      }),
    ),
    quote: tie('blocks').map((lines) => lines.map((each) => `> ${each}`)),
    container: tuple(constantFrom(...own.containers), gap, tie('blocks')).map(
      ([[opening, indent, closing], space, lines]) => [
        ...opening.split('\n'),
        ...space,
        ...indented(indent, lines),
        ...(closing ? [closing] : []),
      ],
    ),
    block: oneof(
      { maxDepth: 2 },
      paragraph,
      heading,
      code,
      table,
      fixed,
      fixed,
      tie('list'),
      tie('list'),
      tie('quote'),
      tie('container'),
    ),
    blocks: array(tuple(tie('block'), gap), { minLength: 1, maxLength: 3 }).map((parts) => parts.flat(2)),
  }));
  return blocks.map((lines) => `Top.\n\n${lines.join('\n')}\n`);
}

const HTML = [
  ['<div>', '<pre>', 'a ', '', '', '* b', '</pre>', '</div>'],
  ['<!-- a -->'],
  ['<br>'],
  ['<p>a</p>'],
  ['Loam', 'Clay', ':   Kinds of soil.'],
  ['*[up]: Upwards'],
];
const ELEMENTS = [
  ['<div>', 0, '</div>'],
  ['<div markdown="1">', 0, '</div>'],
  ['<details>\n<summary>a</summary>', 2, '</details>'],
];

export const pythonMarkdownPages = pages({
  spans: ['*a*{ .b }', '\\(a*b*c\\)', '<https://example.com>'],
  blocks: [...HTML, ['\\[', 'a', '+ b', '\\]'], ['Text', '{: .wide }']],
  containers: [...ELEMENTS, ['!!! note', 4], ['??? tip "A"', 4], ['=== "Tab"', 4], ['Term\n\n:   Meaning', 4]],
});

export const kramdownPages = pages({
  spans: ['*a*{: .b}', '$$a*b*c$$', '{{ name }}', '{{ name | upcase }}', '{% raw %}{{ a | *b* }}{% endraw %}'],
  blocks: [
    ...HTML,
    ['{: .wide }'],
    ['{: #id }'],
    ['^'],
    ['```sh title="a"', '* b ', '', '', '```'],
    ['* Contents', '{:toc}'],
    ['{% assign a = 1 %}'],
    ['{%- assign a = 1 -%}'],
  ],
  containers: [
    ...ELEMENTS,
    ['Term\n: Meaning', 2],
    ['{% if yes %}', 0, '{% endif %}'],
    ['{% capture a %}', 0, '{% endcapture %}<pre>{{ a }}</pre>'],
  ],
});

export const mdxPages = pages({
  spans: ['{/*a*/}', '{1 * 2 * 3}', '<Key a="*b*" />'],
  blocks: [['<Card />'], ['{/* a */}'], ['<Card', '  a={`', 'b ', '', '', '`}', '/>'], ['export const a = 1; ', '']],
  containers: [
    ['<Aside>', 0, '</Aside>'],
    ['<Tabs>', 2, '</Tabs>'],
    ['<Tabs>', 4, '</Tabs>'],
    [':::note', 0, ':::'],
  ],
});

export const goldmarkPages = pages({
  spans: ['{{< name >}}', 'https://example.com/{{< name >}}'],
  blocks: [...HTML, ['{.wide}'], ['{{< name >}}']],
  containers: [
    ['<div>', 0, '</div>'],
    ['Term\n: Meaning', 2],
    ['{{% box %}}', 0, '{{% /box %}}'],
    ['{{< show >}}', 0, '{{< /show >}}'],
  ],
});
