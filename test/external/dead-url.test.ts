import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { linkNotices, Project } from '@kblint/project';
import { Baseline } from '@kblint/project/baseline';
import { readAddress, withoutSecrets } from '@kblint/web';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { findings, folder, ROOT, read, writeFiles } from '../support/index.ts';
import { readExamples } from '../support/pages.ts';
import { byPath, checkOn, PUBLIC, serve, standIn, withOptions } from '../support/web.ts';

// Names under "alt" are in no DNS, and are not passed over as "test" is.
const A = 'http://a.alt';
const FIX = { task: { mode: 'fix', unsafeFixes: true } };

async function setUp(respond) {
  const server = await serve(respond);
  const network = standIn(server, { 'a.alt': [PUBLIC], 'b.alt': [PUBLIC], 'inner.alt': ['10.0.0.1'] });
  const asked = () => [...new Set(server.requests.map((each) => each.split(' ')[1]))].sort();
  return { ...server, network, asked, check: (files, options) => checkOn(network, files, options) };
}

const linksTo = (...urls) => urls.map((url) => `[a](${url.startsWith('/') ? A + url : url})\n`).join('');
const configured = (options, text) => ({ '.kblintrc.json': withOptions(options), 'a.md': text });

test.each(readExamples(read(ROOT, 'rules/web/dead-url.md')))("the page's $kind example %#", async (example) => {
  const paths = { '/gone': '/404', '/busy': '/503', '/old': '/301?to=/new' };
  const { check } = await setUp((request, response) => byPath({ url: paths[request.url] ?? '/' }, response));
  const served = (text) => text.replaceAll('https://tea.example', A);
  const files = { '.kblintrc.json': withOptions(example.options), [example.path]: served(example.text) };
  const safe = await check(files, { task: { mode: 'fix' } });
  expect(safe.diagnostics.map(({ rule }) => rule)).toEqual(example.kind === 'bad' ? ['dead-url'] : []);
  expect(read(safe.cwd, example.path)).toBe(served(example.text));
  expect(read((await check(files, FIX)).cwd, example.path)).toBe(served(example.fixed ?? example.text));
});

describe('classes', () => {
  const text = linksTo(
    '/200',
    '/404',
    '/410',
    'http://gone.alt/',
    '/401',
    '/403',
    '/429',
    '/500',
    '/reset',
    'https://a.alt',
  );

  test('an error means that the page is gone, and the rest is listed', async () => {
    const { report, diagnostics, failures } = await (await setUp()).check({ 'a.md': text });
    expect(diagnostics.map(({ severity, message }) => `${severity} ${message}`)).toEqual([
      'error "http://a.alt/404" is dead: the server answered 404 Not Found; update or remove the link',
      'error "http://a.alt/410" is dead: the server answered 410 Gone; update or remove the link',
      'error "http://gone.alt/" is dead: the host gone.alt does not exist; update or remove the link',
    ]);
    expect(failures).toEqual([]);
    expect(linkNotices(report)).toEqual([
      'Not checked, since the server answered 401 Unauthorized:\n  http://a.alt/401 (a.md:5)',
      'Not checked, since the server answered 403 Forbidden:\n  http://a.alt/403 (a.md:6)',
      'Not checked, since the server answered 429 Too Many Requests:\n  http://a.alt/429 (a.md:7)',
      'Not checked, since the server answered 500 Internal Server Error:\n  http://a.alt/500 (a.md:8)',
      'Not checked, since the connection was reset:\n  http://a.alt/reset (a.md:9)',
      expect.stringMatching(/^Not checked, since TLS failed \(\w+\):\n {2}https:\/\/a.alt \(a.md:10\)$/),
      'Web links: 4 checked, 6 unchecked, 0 passed over.',
    ]);
  });

  test('options change them', async () => {
    const options = { dead: ['4xx', 'reset', 'tls'], alive: [403, '429', '5xx'] };
    const result = await (await setUp()).check(configured(options, text));
    expect(result.diagnostics.map(({ line }) => line)).toEqual([2, 3, 5, 9, 10]);
    expect(result.reasons).toEqual(['the host gone.alt does not exist']);
  });

  test('a class that does not exist is a config error', async () => {
    await expect(checkOn(standIn(), configured({ dead: ['gone'] }, ''))).rejects.toThrow(/dead.*holds "gone", which/);
  });

  test('a missing host is no error where no name resolves', async () => {
    const result = await (await setUp()).check({ 'a.md': linksTo('http://gone.alt/', `http://${PUBLIC}/`) });
    expect(result).toMatchObject({ diagnostics: [], failures: [], reasons: [expect.stringContaining('nor was any')] });
  });

  test("nor where only the network's own names do, or the proxy's", async () => {
    const { check } = await setUp();
    const own = await check(configured({ allow_private: true }, linksTo('http://gone.alt/', 'http://inner.alt/')));
    expect(own).toMatchObject({ diagnostics: [], failures: [] });
    const hooks = { environment: { http_proxy: A } };
    const text = linksTo('http://gone.alt/', `http://${PUBLIC}/`);
    expect(await check({ 'a.md': text }, { hooks })).toMatchObject({ diagnostics: [] });
  });

  test.each([{}, { 'a.alt': [PUBLIC] }])('with nothing reachable, that is said once %#', async (names) => {
    const files = { 'a.md': linksTo('/1', '/2', 'http://gone.alt/') };
    const { report, diagnostics, failures } = await checkOn(standIn(undefined, names), files);
    expect(diagnostics).toEqual([]);
    expect(failures).toEqual([expect.stringMatching(/^No web address could be reached \(3 tried; /)]);
    expect(linkNotices(report)).toEqual(['Web links: 0 checked, 3 unchecked, 0 passed over.']);
  });
});

describe('which addresses are asked', () => {
  test('the links and images of each language, each once', async () => {
    const { check, requests, asked } = await setUp();
    const markdown = [
      `[a](${A}/404/inline "t") ![a](<${A}/404/image>) <${A}/404/auto> ${A}/404/bare. [a][used] [a](${A}/404/inline#b)`,
      `<a href="${A}/404/html?a&amp;b">a</a> <img srcset="${A}/404/1x 1x, ${A}/404/2x 2x">`,
      `\`${A}/code\` <!-- ${A}/comment --> <link rel="preconnect" href="${A}/early"> [a](mailto:a@a.alt)`,
      `[used]: ${A}/404/definition\n[unused]: ${A}/unused\n\n    ${A}/block\n`,
    ];
    const asciidoc = [
      `= A\n:url-a: ${A}/404\nifdef::x[]\n:maybe: ${A}\nendif::[]`,
      `${A}/404/macro[a] link:++${A}/404/a__b++[a] ${A}/404/plain, image:${A}/404/icon[] {url-a}/attribute[a]`,
      `image::${A}/404/figure[]`,
      `{maybe}/unsure[a] ${A}/{version}/x[a] \\${A}/escaped\n\n----\n${A}/listing\n----\n`,
    ];
    const result = await check({
      'a.md': markdown.join('\n\n'),
      'b.adoc': asciidoc.join('\n\n'),
      'c.iatf': `:::IATF\n@title: A\n\n===CONTENT===\n\n{#a}\n# A\n[a](${A}/404/iatf)\n{/a}\n`,
      'd.xi': `A .\n. |${A}/404/xi| and [${A}/404/inline]\n`,
    });
    const dead = result.files.map(({ diagnostics }) => diagnostics.filter(({ rule }) => rule === 'dead-url').length);
    expect(dead).toEqual([9, 6, 1, 2]);
    const names = '1x 2x a__b attribute auto bare definition figure html?a&b iatf icon image inline macro plain xi';
    expect(asked()).toEqual(names.split(' ').map((name) => `/404/${name}`));
    expect(requests).toHaveLength(2 * asked().length);
  });

  test('not what a glob, a comment, a template or a config leaves out', async () => {
    const { check, asked } = await setUp();
    const result = await check({
      '.kblintrc.json': JSON.stringify({
        rules: { 'dead-url': ['warn', { ignore: ['http://b.alt/**', '**/*.zip'] }], 'unused-suppression': 'error' },
        overrides: [{ files: 'off.md', rules: { 'dead-url': 'off' } }],
      }),
      'a.md': `${linksTo('http://b.alt', 'http://B.alt/a?b#c', '/a.zip?v=1', 'http://example.com', '/404')}
<!-- kblint-disable-next-line dead-url -->\n${linksTo('/silenced')}\n${A}/users/<name> ${A}/a/{{ b }}\n`,
      'off.md': `<!-- kblint-enable dead-url -->\n${linksTo('/off')}`,
    });
    expect(asked()).toEqual(['/404']);
    expect(result.diagnostics).toMatchObject([{ line: 5, severity: 'warning' }]);
    expect(result.summary.external).toMatchObject({ checked: 1, unchecked: 0, skipped: 7 });
  });

  test('none without the option, whatever the config says', async () => {
    const { check, network } = await setUp();
    const config = { rules: { 'dead-url': ['error', { allow_private: true }], 'unused-suppression': 'error' } };
    const files = { 'a.md': `${linksTo('/404')}<!-- kblint-disable-next-line dead-url -->\n${linksTo('/410')}` };
    const result = await check(files, { config, external: undefined });
    expect([result.diagnostics, network.lookups, network.targets]).toEqual([[], [], []]);
    expect(result.summary).not.toHaveProperty('external');
    await expect(check(files, { config: { external: true }, external: undefined })).rejects.toThrow('external');
  });

  test('with any preset', async () => {
    const result = await (await setUp()).check({ 'a.md': linksTo('/404') }, { config: { extends: [] } });
    expect(findings(result)).toEqual(['a.md:1 dead-url']);
  });

  // These two lists are only read, and never asked.
  test.each([
    ...['example.com', 'www.example.org.', 'a.example', 'a.test', 'a.invalid', 'localhost:3000', 'a.localhost'],
    ...['192.0.2.1', '[2001:db8::1]', 'host:port', '*.a.alt', 'your-domain.alt', 'xxx.alt', '$HOST', '<host>'],
    ...['{id}', '%7Bid%7D', '?a=%7B%7Bb%7D%7D', '$USER/a', ':owner/a', '?q=%s', '...', '[name]', 'YOUR_ORG/a'].map(
      (path) => `a.alt/${path}`,
    ),
  ])('https://%s is passed over', (rest) => expect(readAddress(`https://${rest}`)).toBeUndefined());

  test.each([
    ...['notexample.com.alt', 'test.alt', 'mysql.alt', 'yourkit.alt'],
    ...[
      'a/v1...v2',
      'wiki/Help:Links',
      'a_(b)',
      '?a=%7B%22b%22%7D',
      '?$top=1',
      '#:~:text=a',
      'A$B.html',
      '%E2%82%AC',
    ].map((path) => `a.alt/${path}`),
  ])('https://%s is not', (rest) => expect(readAddress(`https://${rest}`)).toBeDefined());
});

describe('allow_private', () => {
  const text = linksTo('http://inner.alt/404');

  test('opens the guard', async () => {
    const { check } = await setUp();
    const reasons = ['it is a private address, and "allow_private" is not set'];
    expect(await check({ 'a.md': text })).toMatchObject({ diagnostics: [], failures: [], reasons });
    expect(findings(await check(configured({ allow_private: true }, text)))).toEqual(['a.md:1 dead-url']);
  });

  test('does not count in a comment or a nested config', async () => {
    const { check, network } = await setUp();
    const { notices, reasons } = await check({
      'a.md': `<!-- kblint-configure-file {"dead-url": {"allow_private": true}} -->\n${text}`,
      'sub/.kblintrc.json': withOptions({ allow_private: true }),
      'sub/a.md': text,
    });
    expect(network.targets).toEqual([]);
    expect(reasons).toHaveLength(2);
    expect(notices).toEqual([expect.stringContaining('do not count in sub/.kblintrc.json')]);
  });

  test("does not count in the project's config when another is named", async () => {
    const { check, network } = await setUp();
    const config = join(folder({ 'ci.json': '{}' }), 'ci.json');
    expect((await check(configured({ allow_private: true }, text), { config })).reasons).toHaveLength(1);
    expect(network.targets).toEqual([]);
  });
});

describe('credentials', () => {
  test('are in no report, baseline or cache', async () => {
    const paths = ['/404', '/503', '/reset', '/200', '/301?to=/new'];
    const text = linksTo(...paths.map((path) => `http://me:hunter2@a.alt${path}`), '/404?access_token=hunter2');
    const { check } = await setUp();
    const { report, cwd } = await check(configured({ redirects: true }, text), { task: { ...FIX.task, cache: true } });
    new Baseline(new Project({ cwd }), 'known.json', true).update(report);
    const stored = ['known.json', '.kblint-cache/addresses'].map((name) => read(cwd, name));
    expect(findings(report)).toEqual([1, 5, 6].map((line) => `a.md:${line} dead-url`));
    expect(JSON.stringify([report, linkNotices(report), stored])).not.toMatch(/hunter2|\bme:/);
  });

  test("are not in another rule's message", async () => {
    const options = { config: { rules: { 'no-bare-urls': 'error' } }, external: undefined };
    const { diagnostics } = await checkOn(standIn(), { 'a.md': 'https://me:hunter2@a.alt/a\n' }, options);
    expect(diagnostics).toMatchObject([{ message: expect.stringContaining('https://**********@a.alt/a') }]);
  });

  test.each([
    ['https://a@b:c@d@a.alt/@e?f=g@h', 'https://***@a.alt/@e?f=g@h'],
    ['//token@a.alt', '//***@a.alt'],
    ['https://me:12/34@a.alt', 'https://***@a.alt'],
    [
      'https://a.alt/?v=1&api_key=a&X-Amz-Signature=b#token=c',
      'https://a.alt/?v=1&api_key=***&X-Amz-Signature=***#token=***',
    ],
  ])('%s is shown as %s', (url, shown) => expect(withoutSecrets(url)).toBe(shown));
});

describe('the fix of a redirect', () => {
  const moved = (location) =>
    setUp((request, response) =>
      byPath({ url: request.url === '/old' ? `/301?to=${encodeURIComponent(location)}` : request.url }, response),
    );

  test('is opt-in, and only for a page that is there', async () => {
    const { check } = await setUp();
    expect((await check({ 'a.md': linksTo('/301?to=/new') })).diagnostics).toEqual([]);
    const text = linksTo('/301?to=/new', '/302?to=/new', '/301?to=/403');
    const { diagnostics } = await check(configured({ redirects: true }, text), { task: { unsafeFixes: true } });
    expect(diagnostics).toMatchObject([{ line: 1, severity: 'warning', fixable: true }]);
  });

  test('writes an address that no language reads as syntax', async () => {
    const { check } = await moved("/a)[b]|'c'?d&amp;e.");
    const files = (url) => ({
      'a.md': `[a](${url}) <a href='${url}'>a</a> ${url}\n\n[a][b]\n\n[b]: <${url}> "t"\n`,
      'b.adoc': `:old: ${A}/old\n\n${url}[a] {old}[a]\n`,
      'c.xi': `A .\n. |${url}|\n`,
    });
    const { cwd } = await check({ ...configured({ redirects: true }), ...files(`${A}/old`) }, FIX);
    for (const [name, text] of Object.entries(files(`${A}/a%29%5Bb%5D%7C%27c%27?d&amp%3Be%2E`)))
      expect(read(cwd, name)).toBe(text);
  });

  test('leaves the unchecked links listed where they are afterwards', async () => {
    const result = await (await setUp()).check({ 'a.md': `a\n\n\n\n${linksTo('/503')}` }, FIX);
    expect(result.summary.external.uncheckedLinks).toMatchObject([{ line: 3 }]);
  });
});

describe('the cache', () => {
  const cached = { task: { cache: true } };

  test('keeps good answers for a day, and no others', async () => {
    const { check, requests, asked } = await setUp();
    const { cwd } = await check({ 'a.md': linksTo('/200', '/404', '/503') }, cached);
    const again = async (hours, options = cached) => {
      requests.length = 0;
      vi.setSystemTime(vi.getRealSystemTime() + hours * 3_600_000);
      expect(findings(await check(cwd, options))).toEqual(['a.md:2 dead-url']);
      return asked();
    };
    onTestFinished(() => vi.useRealTimers());
    expect(await again(23)).toEqual(['/404', '/503']);
    expect(await again(23, {})).toEqual(['/200', '/404', '/503']);
    expect(await again(25)).toEqual(['/200', '/404', '/503']);
  });

  test("never holds a finding in a file's result", async () => {
    let status = 404;
    const { check } = await setUp((_, response) => response.writeHead(status).end());
    const { cwd } = await check({ 'a.md': linksTo('/') }, { ...cached, external: undefined });
    expect(findings(await check(cwd, cached))).toEqual(['a.md:1 dead-url']);
    expect(findings(await check(cwd, { ...cached, external: undefined }))).toEqual([]);
    status = 200;
    expect(findings(await check(cwd, cached))).toEqual([]);
  });

  test('answers for the fragments that were found alone', async () => {
    const { check, requests } = await setUp();
    const { cwd } = await check(configured({ fragments: true }, linksTo('/#leaves')), cached);
    await check(cwd, cached);
    expect(requests).toEqual(['GET /']);
    writeFiles(cwd, { 'a.md': linksTo('/#leaves', '/#stems') });
    expect(findings(await check(cwd, cached))).toEqual(['a.md:2 dead-url']);
  });

  test('does not make one missing host look like an outage, or hide one', async () => {
    const { check } = await setUp();
    const { cwd } = await check({ 'a.md': linksTo('/', 'http://gone.alt/') }, cached);
    expect(await check(cwd, cached)).toMatchObject({ diagnostics: [{ line: 2 }], failures: [] });
    expect(await checkOn(standIn(), cwd, cached)).toMatchObject({ diagnostics: [], failures: [expect.any(String)] });
  });

  test('that is damaged is passed over', async () => {
    const { check, requests } = await setUp();
    const { cwd } = await check({ 'a.md': linksTo('/') }, cached);
    writeFiles(cwd, { '.kblint-cache/addresses': readFileSync(join(cwd, '.kblint-cache/addresses')).subarray(0, -9) });
    await check(cwd, cached);
    expect(requests).toHaveLength(2);
  });
});

test('a baseline holds dead addresses, also through an update without the option', async () => {
  const { check } = await setUp();
  const { cwd, report } = await check({ 'a.md': linksTo('/404') });
  const baseline = () => new Baseline(new Project({ cwd }), 'known.json', true);
  baseline().update(report);
  baseline().update((await check(cwd, { external: undefined })).report);
  writeFiles(cwd, { 'a.md': linksTo('/410', '/404', '/503') });
  const fresh = baseline().subtractFrom((await check(cwd)).report);
  expect(findings(fresh)).toEqual(['a.md:1 dead-url']);
  expect(fresh.summary.external.unchecked).toBe(1);
});

test('an interruption keeps what is known, and writes no file', async () => {
  let interrupt = () => {};
  const whileAsking = (stop) => {
    interrupt = stop;
    return () => {};
  };
  const text = `${linksTo('/404', '/hang')}\n\n\nb\n`;
  const hooks = { whileAsking, onAnswer: () => interrupt() };
  const result = await (await setUp()).check({ 'a.md': text }, { ...FIX, hooks });
  expect(findings(result)).toEqual(['a.md:1 dead-url']);
  expect(result.failures).toEqual(['Interrupted, with 1 answer still to come.']);
  expect(read(result.cwd, 'a.md')).toBe(text);
});

describe('as in a browser', () => {
  const page = (body, charset = 'utf-8') => [200, { 'content-type': `text/html; charset=${charset}` }, body];
  const moved = (location, more) => [301, { location, ...more }];
  const replies = ({ cookie, 'accept-language': language }) => ({
    '/new': page('<h2 id="b">'),
    '/gate': [302, { location: '/gate/in', 'set-cookie': 'seen=1; Path=/' }],
    '/gate/in': [cookie === 'seen=1' ? 200 : 404],
    '/away': [302, { location: 'http://b.alt/other', 'set-cookie': ['own=1', 'far=1; Domain=b.alt'] }],
    '/other': [cookie ? 404 : 200],
    '/language': [language ? 200 : 404],
    '/empty?': [200],
    '/latin': page(Buffer.from('<h2 id="café">', 'latin1'), 'iso-8859-1'),
    '/entity': page('<h2 id="caf&eacute;">'),
    '/own': [302, { location: '/new#b' }],
    '/refresh': page('<meta http-equiv="refresh" content="0; url=/new">'),
    '/noscript': page('<noscript><meta http-equiv="refresh" content="0; url=/gone"></noscript><p id="c">'),
    '/hop': moved('/hop2#b'),
    '/hop2': moved('/new'),
    '/shop': moved('/s;jsessionid=SECRET'),
    '/s;jsessionid=SECRET': [200],
    '/cart': moved('/SECRET0123456789/', { 'set-cookie': 'visit=SECRET0123456789' }),
    '/SECRET0123456789/': [200],
  });
  function respond({ url, headers }, response) {
    const [status, sent, body] = replies(headers)[url] ?? [404];
    response.writeHead(status, sent).end(body);
  }

  test('cookies, languages, charsets and refreshes count', async () => {
    const good = [
      '/gate',
      '/away',
      '/language',
      '/empty?',
      '/latin#café',
      '/entity#café',
      '/own#a',
      '/refresh#b',
      '/noscript#c',
    ];
    const result = await (await setUp(respond)).check(configured({ fragments: true }, linksTo('/refresh#a', ...good)));
    expect(findings(result)).toEqual(['a.md:1 dead-url']);
  });

  test("a redirect's fragment is kept, and a session's id reaches neither document nor cache", async () => {
    const files = configured({ redirects: true }, linksTo('/hop', '/shop', '/cart'));
    const { cwd } = await (await setUp(respond)).check(files, { task: { ...FIX.task, cache: true } });
    expect(read(cwd, 'a.md')).toBe(linksTo('/new#b', '/shop', '/cart'));
    expect(read(cwd, '.kblint-cache/addresses')).toContain('/new#b');
    expect(read(cwd, '.kblint-cache/addresses')).not.toContain('SECRET');
  });

  test('a proxy that no_proxy sets aside is no fault', async () => {
    const environment = { all_proxy: 'socks5://127.0.0.1:1', no_proxy: '*' };
    const result = await (await setUp(respond)).check({ 'a.md': linksTo('/gone') }, { hooks: { environment } });
    expect(findings(result)).toEqual(['a.md:1 dead-url']);
  });
});
