import spec from 'commonmark-spec';
import fc from 'fast-check';

const { array, boolean, constantFrom, nat, oneof, record, tuple } = fc;

const word = constantFrom(...'the beans Came up. well? Yes, snake_case naïve 茶 2024 longer-compound-word'.split(' '));
// biome-ignore format: a list of samples
const markup = constantFrom(
  '*a b*', '_a_', '**a**', '__a b__', '***a***', 'un*do*ing', '~~a~~', '`a  b`', '`` ` ``', '[a b](https://example.com "c d")',
  '[ref]', '[a][ref]', '![a b](https://example.com/a.png)', 'https://example.com/a_b', '<https://example.com>', '<b>', '</b>', '[^n]', '&amp;',
);
const trap = constantFrom(...'* _ - + # ## > 1. 2) = --- | \\ \\* ` [ ] : ~~~ <div>'.split(' '));
const phrase = array(oneof({ arbitrary: word, weight: 6 }, { arbitrary: markup, weight: 3 }, trap), {
  minLength: 1,
  maxLength: 7,
}).map((words) => words.join(' '));

const lineEnd = constantFrom('', '', '', ' ', '  ', '   ', '\\');
const paragraph = array(tuple(word, phrase, lineEnd), { minLength: 1, maxLength: 3 }).map((lines) =>
  lines.map(([first, rest, end]) => `${first} ${rest}${end}`),
);
const heading = oneof(
  tuple(nat(5), constantFrom(' ', '  '), phrase, constantFrom('', ' ##')).map(([level, ...parts]) => [
    '#'.repeat(level + 1) + parts.join(''),
  ]),
  tuple(phrase, constantFrom('===', '---')),
);
const code = oneof(
  tuple(
    constantFrom('```', '~~~', '````'),
    array(constantFrom('a ', '', '\tb', '  * c', '``` d', '  '), { maxLength: 4 }),
  ).map(([fence, lines]) => [`${fence}text`, ...lines, fence]),
  // Between paragraphs, because micromark departs from the specification on what follows indented code.
  constantFrom(['Code:', '', '    a ', '', '', '      b', '', 'So far.']),
);
const table = tuple(constantFrom('|', ''), array(array(phrase, { minLength: 1, maxLength: 3 }), { maxLength: 3 })).map(
  ([edge, rows]) => ['Table:', ...[['a', '茶'], [':-', '--:'], ...rows].map((cells) => edge + cells.join(' |') + edge)],
);
const fixed = constantFrom(
  ['***'],
  ['- - -'],
  ['[ref]: https://example.com'],
  ['[^n]: A note', '    of two lines.'],
  ['<pre>', 'a ', '', '', '</pre>'],
  ['<!-- a -->'],
);

const hang = (marker, lines) =>
  lines.map((line, index) => (index === 0 ? marker : line === '' ? '' : ' '.repeat(marker.length)) + line);

const { blocks } = fc.letrec((tie) => ({
  list: record({
    markers: constantFrom(['-'], ['*'], ['+'], ['1.'], ['1)', '3)'], ['9.', '9.', '11.'], ['8.', '20.', '5.']),
    indent: constantFrom('', '', ' ', '  '),
    gap: constantFrom(' ', ' ', '   '),
    items: array(tie('blocks'), { minLength: 1, maxLength: 3 }),
  }).map(({ markers, indent, gap, items }) =>
    items.flatMap((lines, index) => hang(indent + markers[index % markers.length] + gap, lines)),
  ),
  quote: tuple(constantFrom('> ', '>'), tie('blocks')).map(([marker, lines]) =>
    lines.map((line) => (line.startsWith(' ') ? '> ' : marker) + line),
  ),
  block: oneof(
    { maxDepth: 3 },
    paragraph,
    paragraph,
    heading,
    code,
    table,
    fixed,
    tie('list'),
    tie('list'),
    tie('quote'),
  ),
  blocks: array(tuple(tie('block'), constantFrom([''], [''], [], ['', ''])), { minLength: 1, maxLength: 3 }).map(
    (parts) => parts.flat(2),
  ),
}));

/** Untidy documents of every kind of block, nested. */
export const generatedMarkdown = tuple(boolean(), blocks).map(
  ([hasMatter, lines]) => (hasMatter ? '---\ntitle: A  \n\n\n---\n' : '') + lines.join('\n'),
);

const specExample = constantFrom(...spec.tests.map(({ markdown }) => markdown.replaceAll('→', '\t')));
const mutation = tuple(nat(), nat(2), oneof(trap, constantFrom('', ' ', '  ', '\t', '\n', '\n\n')));

/** Generated documents and the examples of the CommonMark specification, with a few slips of the hand. */
export const mutatedMarkdown = tuple(
  oneof(
    generatedMarkdown,
    array(specExample, { minLength: 1, maxLength: 3 }).map((examples) => examples.join('\n')),
  ),
  array(mutation, { maxLength: 3 }),
).map(([original, mutations]) =>
  mutations.reduce((text, [place, removed, added]) => {
    const at = place % (text.length + 1);
    return text.slice(0, at) + added + text.slice(at + removed);
  }, original),
);
