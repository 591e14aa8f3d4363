import { readFileSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { findings, folder, kblint } from '../support/index.ts';

const page = (body, head = '', frame = '') =>
  `<html><head>${head}</head><body><nav>${frame}</nav>${body}</body></html>`;
const PROSE = 'Green tea wants water that has cooled a little';
const OTHER = 'Black tea takes water that is still at the boil';

/** The build's files come last, so that none is older than a source. */
const site = (sources, built) =>
  folder({
    '.git/HEAD': '',
    ...sources,
    ...Object.fromEntries(Object.entries(built).map(([name, text]) => [`out/${name}`, text])),
  });

function check(cwd, ...args) {
  const { stdout, stderr, status } = kblint(cwd, [
    '--built',
    'out',
    '--format',
    'json',
    '--rule',
    'unchecked-link=warn',
    ...args,
  ]);
  const report = stdout ? JSON.parse(stdout) : { files: [] };
  return {
    status,
    stderr,
    found: findings(report),
    messages: report.files.flatMap((file) => file.diagnostics.map(({ message }) => message)),
  };
}

/** A site of an unknown generator, whose one source has a link on each line from the third. */
function withLinks(links, more = {}, head = '') {
  const source = `${PROSE}.\n\n${links.map(([written], index) => `[link ${index}](${written})`).join('\n')}\n`;
  const body = links.map(([written, built = written], index) => `<a href="${built}">link ${index}</a>`).join('');
  return site(
    { 'text/green.md': source, 'text/black.md': `${OTHER}.\n` },
    { 'tea/g.html': page(`<p>${PROSE}.</p>${body}`, head), ...more },
  );
}

test('the build overrules the host both ways, and settles what was unchecked', () => {
  const cwd = withLinks(
    [['black.md'], ['gone.md', 'b.html'], ['../../out.md', 'b.html#pot'], ['black.md#cup', 'b.html#pots']],
    {
      'tea/b.html': page(`<p id="pot">${OTHER}.</p>`),
    },
  );
  const { found, messages } = check(cwd);
  expect(found).toEqual(['text/green.md:3 broken-link', 'text/green.md:6 broken-anchor']);
  expect(messages[0]).toContain('the build has nothing at "/tea/black.md"');
});

test.each([
  ['a folder without its slash', 'pots', { 'tea/pots/index.html': '' }, '', true],
  ['a slash after a file', 'pots/', { 'tea/pots.html': '' }, '', false],
  ['another letter case', 'Pots.html', { 'tea/pots.html': '' }, '', false],
  ['escapes', 'my%20pot.html#caf%C3%A9', { 'tea/my pot.html': '<a name="café"></a>' }, '', true],
  ['<base>', 'pots.html', { 'shop/pots.html': '' }, '<base href="/shop/">', true],
  [
    'a refresh',
    'old.html#a',
    { 'tea/old.html': '<meta http-equiv="refresh" content="0; url=../n.html">', 'n.html': '<p id="a">' },
    '',
    true,
  ],
  [
    'a refresh to nothing',
    'old.html',
    { 'tea/old.html': '<meta http-equiv="refresh" content="0; url=gone.html">' },
    '',
    false,
  ],
  ['a list of redirects', '/old/pots', { _redirects: '/old/* /shop/:splat 301\n', 'shop/pots.html': '' }, '', true],
  ['a redirect of everything', '/old/pots', { _redirects: '/* /tea/g.html 200\n' }, '', false],
  [
    'the path in a canonical link',
    '/v2/n.html',
    { 'n.html': '' },
    '<link rel="canonical" href="https://tea.example/v2/tea/g.html">',
    true,
  ],
])('follows %s', (_, href, more, head, works) => {
  expect(check(withLinks([[href]], more, head)).found).toEqual(works ? [] : ['text/green.md:3 broken-link']);
});

/** A site with one source and its page, and the pages `a/index.html` and `b/a/index.html`. */
const withBody = (source, body, more = {}) =>
  site(
    { 'text/green.md': `${PROSE}.\n\n${source}\n`, ...more },
    { 'text/green.html': page(`<p>${PROSE}.</p>${body}`), 'a/index.html': '', 'b/a/index.html': '' },
  );

test.each([
  [
    'two links share their text and last name',
    '[A](../b/a.md)\n[A](../c/a.md)',
    '<a href="/b/a/">A</a><a href="/c/a/">A</a>',
    ['text/green.md:4 broken-link'],
  ],
  [
    'a definition names its own page',
    '[Pots][p]\n\n[p]: green.md#pots',
    '<a href="#pots">Pots</a>',
    ['text/green.md:5 broken-anchor'],
  ],
  [
    'a dropped link has the text of a web link',
    '[here](gone.md) [here](https://tea.example/)',
    'here <a href="https://tea.example/">here</a>',
    ['text/green.md:3 broken-link'],
  ],
  [
    'a dropped link has the text of an entry in the contents',
    '[Pots](#pts)',
    '<a href="#pots">Pots</a><h2 id="pots">Pots</h2>Pots',
    ['text/green.md:3 broken-anchor'],
  ],
  [
    'a dropped link has the text of one in a sidebar',
    '[A](gone/a.md)',
    '<div role="navigation"><a href="/a/">A</a></div><a href="/b/a/">A</a><main>A</main>',
    ['text/green.md:3 broken-link'],
  ],
  [
    'only the build has the page, and it lacks the id',
    '[A](/a/#pots)',
    '<a href="/a/#pots">A</a>',
    ['text/green.md:3 broken-anchor'],
  ],
  [
    'a template has a link, and only readers without scripts are sent on',
    '[A](#pots)',
    '<a id="pots" href="#pots">A</a><template><a href="{{url}}"></a></template><noscript><meta http-equiv="refresh" content="0; url=/a/"></noscript>',
    [],
  ],
  [
    'a theme lists images',
    '',
    `<img srcset="/a/, /b/a/ 2x,/x,y.png 3x${','.repeat(100_000)}">`,
    ['out/text/green.html:1 broken-link'],
  ],
])('reports rightly where %s', (_, source, body, expected) => {
  expect(check(withBody(source, body)).found).toEqual(expected);
});

test('a reference that Antora cannot follow is reported once, on a page and in the navigation', () => {
  const sources = {
    'antora.yml': 'name: tea\nversion: ~\nnav: [modules/ROOT/nav.adoc]\n',
    'modules/ROOT/nav.adoc': '* xref:cups.adoc[Cups]\n',
    'modules/ROOT/pages/index.adoc': `= Tea\n\n${PROSE}.\n\nxref:shop/pots.adoc[]\n`,
  };
  const body = `<p>${PROSE}.</p><a href="#shop/pots.adoc">shop/pots.adoc</a>`;
  expect(check(site(sources, { 'tea/index.html': page(body, '', '<a href="#cups.adoc">Cups</a>') })).found).toEqual([
    'modules/ROOT/nav.adoc:1 broken-link',
    'modules/ROOT/pages/index.adoc:5 broken-link',
  ]);
});

test('a refresh to nothing is reported though no link leads to it, and a circle of them ends', () => {
  const refresh = (url) => `<meta http-equiv="refresh" content="0; url=${url}">`;
  const more = { 'old.html': refresh('gone.html'), 'a.html': refresh('b.html'), 'b.html': refresh('a.html') };
  expect(check(withLinks([['../a.html']], more)).found).toEqual(['out/old.html:1 broken-link']);
});

test("a baseline knows a theme's link when another page gains it", () => {
  const theme = page('', '', '<a href="/gone/">Shop</a>');
  const cwd = withLinks([], { 'index.html': theme });
  check(cwd, '--baseline', 'known.json', '--update-baseline');
  writeFileSync(`${cwd}/out/about-us.html`, theme);
  expect(check(cwd).found).toEqual(['out/index.html:1 broken-link']);
  expect(check(cwd, '--baseline', 'known.json')).toMatchObject({ status: 0, found: [] });
});

test('the path of the site is found from its links, or stated', () => {
  const cwd = withLinks([['/v2/a.html'], ['/v2/b.html'], ['/v2/gone.html'], ['/shop/']], {
    'a.html': '',
    'b.html': '',
  });
  expect(check(cwd).found).toEqual(['text/green.md:5 broken-link', 'text/green.md:6 unchecked-link']);
  expect(check(cwd, '--built-base', '/').found).toHaveLength(4);
});

test('a wrong folder before a path does not move a site whose theme names its address', () => {
  const head = '<link rel="canonical" href="https://tea.example/tea/g.html"><link rel="stylesheet" href="../a.css">';
  const cwd = withLinks([['/docs/a.html']], { 'a.html': '', 'a.css': '' }, head);
  expect(check(cwd).found).toEqual(['text/green.md:3 broken-link']);
});

describe('a site of a known host', () => {
  const sources = {
    'mkdocs.yml': 'markdown_extensions: [pymdownx.snippets]\nnav:\n  - a.md\n  - shop/pots.md\n',
    'docs/a.md': '# A\n\n--8<-- "part.md"\n\n[dropped](gone.md)\n\n{{ button("/cups/") }}\n',
    'docs/b.md': '# B\n\n--8<-- "part.md"\n',
    'docs/shop/pots.md': '# Pots\n',
    'part.md': '[kettle](/kettle/)\n',
    'README.md': '[not published](docs/gone.md)\n',
  };
  const frame = '<a href="/shop/pots/">Pots</a><img srcset="/logo.png 1x, /a/a.png 2x">';
  const built = {
    'a/index.html': page('<h1>A</h1><a href="/kettle/">kettle</a> dropped <a href="/cups/">Buy</a>', '', frame),
    'a/a.png': '',
    'b/index.html': page('<h1>B</h1><a href="/kettle/">kettle</a>', '', frame),
  };

  test('each dead link is reported once, where it was written', () => {
    const { found, messages } = check(site(sources, built));
    expect(found).toEqual([
      'README.md:1 broken-link',
      'docs/a.md:5 broken-link',
      'docs/a.md:7 broken-link',
      'mkdocs.yml:4 broken-link',
      'out/a/index.html:1 broken-link',
      'part.md:1 broken-link',
    ]);
    expect(messages[4]).toMatch(/"\/logo.png".*2 built pages/);
  });

  test("a run on one file has none of the theme's, and comments and options apply", () => {
    expect(check(site(sources, built), 'part.md')).toMatchObject({
      found: ['part.md:1 broken-link'],
      stderr: expect.stringContaining('Left out 1 dead link in out'),
    });
    const config = JSON.stringify({
      rules: { 'broken-link': ['error', { ignore: ['/*.png', '**/gone.md', '/cups/'] }] },
    });
    const quiet = { ...sources, '.kblintrc.json': config, 'part.md': '<!-- kblint-disable -->\n[kettle](/kettle/)\n' };
    expect(check(site(quiet, built)).found).toEqual(['mkdocs.yml:4 broken-link']);
  });
});

test('a source whose links changed after the build is judged without it', () => {
  const cwd = withLinks([['black.md', 'black.html']], { 'tea/black.html': '' });
  const later = new Date(Date.now() + 60_000);
  const save = (text) => {
    writeFileSync(`${cwd}/text/green.md`, text);
    utimesSync(`${cwd}/text/green.md`, later, later);
  };
  save(`${PROSE}.\n\n[link 0](black.md)\n`);
  expect(check(cwd)).toMatchObject({ found: [], stderr: '' });
  save(`${PROSE}.\n\n[link 0](shop/black.md)\n`);
  expect(check(cwd).found).toEqual(['text/green.md:3 broken-link']);
  save(`${PROSE}.\n\n[link 0](blak.md)\n`);
  expect(check(cwd)).toMatchObject({
    found: ['text/green.md:3 broken-link'],
    stderr: expect.stringContaining('is stale'),
  });
});

test.each([
  ['there is no such folder', {}],
  ['holds no HTML page', { 'a.txt': '' }],
  ['was built from a document here', { 'a.html': page(`<p>${OTHER}</p>`) }],
  ['its <base> or its refresh is longer', { 'a.html': page(PROSE, `<base href="${'/a'.repeat(2000)}">`) }],
  ['a Docsify site', { 'index.html': '<div id="app"></div><script>window.$docsify = {}</script>' }],
  ['a single-page application', { 'index.html': '<div id="app"></div><script src="a.js"></script>' }],
])('refuses where %s', (cause, built) => {
  expect(check(site({ 'a.md': `${PROSE}.\n` }, built))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(cause),
  });
});

test('built HTML is held to limits, and to its folder', () => {
  const cwd = withLinks([['secret.txt'], ['gone.html']], { 'deep.html': '<div>'.repeat(2000) });
  writeFileSync(`${cwd}/secret.txt`, '');
  symlinkSync(`${cwd}/secret.txt`, `${cwd}/out/tea/secret.txt`);
  const { status, stderr, found } = check(cwd);
  expect([status, found]).toEqual([2, ['text/green.md:3 broken-link', 'text/green.md:4 broken-link']]);
  expect(stderr).toContain('Cannot read out/deep.html: its elements nest deeper');
});

test('standard input is refused, since no page was built from it', () => {
  expect(check(withLinks([]), '--stdin-filename', 'text/green.md')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('exclude each other'),
  });
});

test('init learns which links work, and leaves the dead ones', () => {
  const cwd = withLinks([['api.html'], ['black.md#pot', 'api.html#pot'], ['gone.html']], {
    'tea/api.html': '<p id="pot">',
    'tea/g.md': '[a copy](black.md)\n',
  });
  expect(kblint(cwd, ['init', '--built', 'out']).status).toBe(0);
  expect(JSON.parse(readFileSync(`${cwd}/.kblintrc.json`, 'utf8')).baseline).toBeUndefined();
  expect(findings(JSON.parse(kblint(cwd, ['--format', 'json']).stdout))).toEqual(['text/green.md:5 broken-link']);
});
