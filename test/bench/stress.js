import { spawnSync } from 'node:child_process';
import { scratch } from './generate.js';
import { CLI } from './measure.js';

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
const SHAPES = {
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

const SIZE = 40_000;
const TIME_CAP_MS = 30_000;

function everythingOn() {
  const { rules, formatters } = JSON.parse(
    spawnSync(process.execPath, [CLI, 'rules', '--no-config', '--format', 'json']).stdout,
  );
  return {
    rules: Object.fromEntries(rules.map(({ name }) => [name, 'error'])),
    formatters: Object.fromEntries(formatters.map(({ name }) => [name, true])),
  };
}

function seconds(config, name, text) {
  const cwd = scratch([
    [name, text],
    ['.kblintrc.json', JSON.stringify(config)],
  ]);
  const start = performance.now();
  const args = ['--max-old-space-size=1024', CLI, '--fix', '--format', 'compact'];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd,
    timeout: TIME_CAP_MS,
    encoding: 'utf8',
    maxBuffer: 2 ** 29,
  });
  if (status === 2) throw new Error(stderr);
  return status === null || stdout.includes('[rule-error]') ? Infinity : (performance.now() - start) / 1000;
}

/** Awkward documents with every rule and formatter on, under caps on memory and time. STRESS=ext:flavor,… picks the kinds of file. */
export function* stress() {
  const config = everythingOn();
  for (const kind of (process.env.STRESS ?? 'md,adoc,iatf,xi').split(',')) {
    const [extension, flavor] = kind.split(':');
    const wrap = (text) => (extension === 'iatf' ? `:::IATF\n===CONTENT===\n{#a}\n${text}{/a}\n` : text);
    const time = (shape, size) => seconds({ ...config, flavor }, `a.${extension}`, wrap(shape(size)));
    const results = Object.entries(SHAPES).map(([label, shape]) => {
      const large = time(shape, 10 * SIZE);
      return { label, large, ratio: large / time(shape, SIZE) };
    });
    results.sort((a, b) => b.ratio - a.ratio);
    for (const { label, large, ratio } of results.filter((each, index) => index === 0 || !(each.ratio <= 11))) {
      yield [`${kind}, 400 kB / 40 kB: ${label}`, `${ratio.toFixed(1)} (${large.toFixed(1)} s)`];
    }
  }
}
