const times = (count, piece) => Array.from({ length: count }, (_, index) => piece(index)).join('');
const run = (piece) => (size) => `${piece.repeat(size / piece.length)}\n`;
const inText = (piece) => (size) => `a${piece.repeat(size / piece.length)}b\n`;
const numbered = (piece) => (size) => times(size / piece(1000).length, piece);

const RUNS = [
  '[',
  ']',
  '![',
  '[[',
  '[a](',
  '[a][',
  '[^',
  '(a)[',
  '(',
  '*',
  '*a ',
  '* ',
  '_a',
  '**a*',
  '`',
  '` ``',
  '~',
  '$',
  '$a ',
  ' ',
  '\t',
  '\\',
  '|',
  '#',
  '<',
  '<a ',
  '<!--',
  '<<',
  '{',
  '{{',
  '{%',
  '&',
  ':',
  '.',
  '=',
  '+',
  '%%',
  'a@',
  'www.a',
  'http://a ',
  '中a',
];

/** Each makes a document of about the given size. */
const COMMON = {
  ...Object.fromEntries(
    RUNS.flatMap((piece) => [
      [`a line of ${JSON.stringify(piece)}`, run(piece)],
      [`${JSON.stringify(piece)} within text`, inText(piece)],
    ]),
  ),
  'one long line': run('word '),
  'one long heading': (size) => `# ${'word  '.repeat(size / 6)}.\n`,
  'one long paragraph': run('some *words* and `code` [a](#b) \n'),
  'blank lines': run('\n'),
  'a tall table': (size) => `|a|b|\n|-|-|\n${'| 中 |b  |\n'.repeat(size / 10)}`,
  'a wide table': (size) => ['|a', '|-', '| b'].map((cell) => `${cell.repeat(size / 7)}|\n`).join(''),
  links: numbered((index) => `[here](page-${index}.md#a) `),
  anchors: numbered((index) => `## Part ${index}\n\n[a](#prat-${index})\n\n`),
  'wiki links': numbered((index) => `[[note ${index}]] #tag ^id${index}\n`),
  definitions: numbered((index) => `[label ${index}]: https://example.com/${index}\n`),
  references: numbered((index) => `[a][l${index}] [^f${index}]\n\n[l${index}]: #\n\n[^f${index}]: x\n\n`),
  'equal headings': run('## Same\n'),
  'skipped headings': run('# A\n### B\n'),
  'a long list': run('1.  item\n    * nested\n'),
  'lists in a row': run('- a\n\n* b\n\n'),
  'a deep list': (size) => times(size / 10_000, () => times(100, (depth) => `${'  '.repeat(depth)}- a\n`)),
  'deep quotes': run(`${'> '.repeat(100)} a\n`),
  quotes: run('>  a\n\n'),
  fences: run('```\n$ a\n```\n'),
  'HTML tags': run('<a id="a" href="b"><b>'),
  comments: run('<!-- kblint-disable MD009 -->\na\t \n<!-- kblint-enable -->\n'),
  'fixes that fail': run('a\\ \n`b \nc`\n\n***\n- x\n  ***\n  y\n___\n'),
};

const runs = (...pieces) =>
  Object.fromEntries(pieces.map((piece) => [`a run of ${JSON.stringify(piece)}`, run(piece)]));
const between = (before, shape, after) => (size) => before + shape(size) + after;

const MARKDOWN = {
  ...runs(
    '_a\n',
    '{\n',
    '{a b}\n',
    '{a b} ',
    '{a b}\n\n',
    '<a\n',
    '<A>\n',
    '<A>\n\n',
    '{{<a ',
    '{{< a >}}\n',
    '{{#include a}}\n',
  ),
  ...runs(
    '{% raw %}\n',
    '{% if a %}\n',
    ':::a\n',
    '::: a\n\n',
    '!!! a\n',
    '=== "a"\n',
    '--8<-- "a"\n',
    '<<< a\n',
    '$$\n',
  ),
  ...runs('> [!a]\n', '![[a#', '#a ', '((', '- a\n  b:: c\n', '#+BEGIN_A\n', '{: #a}\n', '{#a}', '^[', 'import a\n\n'),
};

const ASCIIDOC = {
  ...runs(
    '[[a,',
    '[[a,\n',
    '[#a',
    'xref:a[',
    'image:a[',
    'link:',
    'footnote:[',
    'pass:[',
    '<<a,',
    '((',
    '{a}',
    '+++',
    '[a]#',
  ),
  ...runs(
    '== Same\n\n',
    '----\n',
    '====\na\n====\n',
    '* a\n** b\n',
    '* a\n+\n',
    'a:: b\n',
    '. a\n\n',
    '[a]\n',
    '.a\n',
    '// a\n',
  ),
  ...runs(
    'ifdef::a[]\n',
    'ifdef::a[]\nb\nendif::[]\n',
    'include::b.adoc[]\n',
    ':a: {a}b\n',
    ':a: {a}{a}\n',
    ':a: b \\\n',
  ),
  'a tall AsciiDoc table': between('|===\n', run('|a  |b\n'), '|===\n'),
  'a wide AsciiDoc table': between('|===\n', run('|a '), '|===\n'),
  'cells that hold blocks': between('|===\n', run('a|* b \n'), '|===\n'),
  'cells that span': between('|===\n', run('999999*|a 999999.999999+|b\n'), '|===\n'),
  'a CSV table': between(',===\n', run('"a,b\n'), ',===\n'),
  callouts: (size) => `----\n${run('a <1>\n')(size / 2)}----\n${run('<1> a\n')(size / 2)}`,
  'AsciiDoc anchors': numbered((index) => `[[id${index}]]\n== Part ${index}\n\n<<di${index}>> <<id${index}>> \n\n`),
  attributes: numbered((index) => `:a${index}: b\n\n{a${index}} {b${index}}\n\n`),
};

const IATF = {
  ...runs('{#b}\n', '{/b}\n', '{#b}\n{/b}\n', '{@a} ', '{@', '@summary: a\n', '===INDEX===\n', '===CONTENT===\n'),
  sections: numbered((index) => `{#s${index}}\n# Part\n{@s${index + 1}} {@t${index}}\n{/s${index}}\n`),
  'nested sections': numbered((index) => `{#s${index}}\n`),
};

const XI = {
  ...runs('a .\n', '  a .\n    b .\n', '[a] ', '[a#b] ', '[#a] ', '|a| ', '| a\n', '. a\n', '{a}\n'),
  'Xi headings': numbered((index) => `Part ${index} .\n  [#prat ${index}] [page ${index}] [a#part ${index}]\n`),
  'deep headings': (size) => times(Math.sqrt(size), (depth) => `${'  '.repeat(depth)}a .\n`),
};

const BY_EXTENSION = { md: MARKDOWN, mdx: MARKDOWN, adoc: ASCIIDOC, iatf: IATF, xi: XI };

/** The shapes for one kind of file, as `[label, make]`. */
export function shapesFor(extension) {
  return Object.entries({ ...BY_EXTENSION[extension], ...COMMON }).map(([label, shape]) => [
    label,
    extension === 'iatf' ? between(':::IATF\n===CONTENT===\n{#a}\n', shape, '{/a}\n') : shape,
  ]);
}
