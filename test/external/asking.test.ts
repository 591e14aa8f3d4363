import { once } from 'node:events';
import { createServer as createHttpsServer } from 'node:https';
import { createServer as createTcpServer } from 'node:net';
import { askAll } from '@kblint/web';
import { describe, expect, test } from 'vitest';
import { selfSigned } from '../support/certificate.ts';
import { byPath, listen, PUBLIC, serve, standIn } from '../support/web.ts';

const LIMITS = {
  concurrency: 8,
  perHost: 4,
  timeoutMs: 20_000,
  totalMs: 50_000,
  retries: 2,
  backoffMs: 1,
  maxRetryAfterMs: 1000,
  maxRedirects: 3,
  maxBytes: 10_000,
};
const NAMES = { 'a.test': [PUBLIC], 'b.test': [PUBLIC], 'c.test': [PUBLIC] };

/** A path stands for that on `http://a.test`. */
async function ask(network, urls, { limits, question, ...options } = {}) {
  const questions = urls.map((url) => ({ url: url.startsWith('/') ? `http://a.test${url}` : url, ...question }));
  const survey = await askAll(questions, { network, environment: {}, limits: { ...LIMITS, ...limits }, ...options });
  const answers = questions.map((each) => survey.answers.get(each));
  return { ...survey, answers, outcomes: answers.map(({ status, fault }) => status ?? fault) };
}

async function setUp(respond, names = {}) {
  const server = await serve(respond);
  return { ...server, network: standIn(server, { ...NAMES, ...names }) };
}

describe('answers', () => {
  test.each([
    ['/200', 200, ['HEAD']],
    ['/404', 404, ['HEAD', 'GET']],
    ['/410', 410, ['HEAD', 'GET']],
    ['/401', 401, ['HEAD', 'GET']],
    ['/403', 403, ['HEAD', 'GET']],
    ['/403?wait=0', 403, ['HEAD', 'GET', 'GET', 'GET']],
    ['/429', 429, ['HEAD', 'GET', 'GET', 'GET']],
    ['/503', 503, ['HEAD', 'GET', 'GET', 'GET']],
    ['/reset', 'reset', ['HEAD', 'GET', 'GET', 'GET']],
  ])('%s gives %s after %j', async (path, outcome, methods) => {
    const { network, requests } = await setUp();
    expect(await ask(network, [path])).toMatchObject({ outcomes: [outcome], hasReached: true });
    expect(requests).toEqual(methods.map((method) => `${method} ${path}`));
  });

  test.each(['/404', '/405', '/500', '/reset', '/302?to=/404'])(
    'a HEAD that acts like %s is not believed',
    async (url) => {
      const { network } = await setUp((request, response) =>
        byPath(request.method === 'HEAD' && request.url === '/' ? Object.assign(request, { url }) : request, response),
      );
      expect((await ask(network, ['/'])).outcomes).toEqual([200]);
    },
  );

  test('a fault that passes is no answer', async () => {
    const statuses = [503, 502, 200];
    const { network } = await setUp((_, response) => response.writeHead(statuses.shift()).end());
    expect((await ask(network, ['/'])).outcomes).toEqual([200]);
  });

  test('a server, a handshake or a lookup that stalls times out', async () => {
    const { network } = await setUp(byPath, { 'slow.test': () => new Promise(() => {}) });
    const limits = { timeoutMs: 30, retries: 0 };
    expect((await ask(network, ['/hang', 'http://slow.test/'], { limits })).outcomes).toEqual(['timeout', 'timeout']);
    const silent = standIn(await listen(createTcpServer()), NAMES);
    expect((await ask(silent, ['https://a.test/'], { limits })).outcomes).toEqual(['timeout']);
  });

  test('a certificate is checked, and for the name', async () => {
    const names = [];
    const SNICallback = (name, done) => done(null, void names.push(name));
    const server = await listen(createHttpsServer({ ...selfSigned(), SNICallback }, byPath));
    const { answers } = await ask(standIn(server, NAMES), ['https://a.test/'], { limits: { retries: 0 } });
    expect(answers).toEqual([{ fault: 'tls', reason: 'TLS failed (DEPTH_ZERO_SELF_SIGNED_CERT)' }]);
    expect(names).toEqual(['a.test', 'a.test']);
  });

  test('what is not HTTP, and a refused connection', async () => {
    const server = await listen(createTcpServer((socket) => socket.once('data', () => socket.end('SSH-2.0\r\n'))));
    expect((await ask(standIn(server, NAMES), ['/'])).answers[0].reason).toBe('the answer is not valid HTTP');
    expect(await ask(standIn(undefined, NAMES), ['/'])).toMatchObject({ outcomes: ['refused'], hasReached: false });
  });

  test('a name is missing only if it stays so, and a failed lookup is no missing name', async () => {
    const blips = ['ENOTFOUND', [PUBLIC]];
    const { network } = await setUp(byPath, { 'blip.test': () => blips.shift(), 'again.test': 'EAI_AGAIN' });
    const urls = ['http://blip.test/', 'http://again.test/', 'http://gone.test/1', 'http://gone.test/2'];
    expect((await ask(network, urls)).outcomes).toEqual([200, 'other', 'no-host', 'no-host']);
    expect(network.lookups.filter((name) => name === 'gone.test')).toHaveLength(3);
  });

  test('credentials go to their own server alone', async () => {
    const seen = [];
    const { network } = await setUp((request, response) => {
      seen.push(request.headers.authorization);
      byPath(request, response);
    });
    await ask(network, ['http://me:p%40ss@a.test/302?to=http://a.test/302?to=http://b.test/']);
    expect(seen).toEqual([`Basic ${btoa('me:p@ss')}`, `Basic ${btoa('me:p@ss')}`, undefined]);
  });
});

describe('redirects', () => {
  test.each([
    ['/301?to=/308?to=/new', { status: 200, movedTo: 'http://a.test/new' }],
    ['/301?to=/302?to=/login', { status: 200, movedTo: 'http://a.test/302?to=/login' }],
    ['/302?to=/301?to=/new', { status: 200, movedTo: undefined }],
    ['/307?to=/404', { status: 404 }],
    ['/301', { status: 301 }],
    ['/302?to=file:///a', { reason: 'it redirects to something that is no web address' }],
    ['/302?to=/302?to=/302?to=/', { status: 200 }],
    ['/302?to=/302?to=/302?to=/302?to=/', { reason: 'it redirects more than 3 times' }],
  ])('%s', async (path, answer) => {
    expect((await ask((await setUp()).network, [path])).answers).toMatchObject([answer]);
  });

  test('a Location in UTF-8 is followed', async () => {
    const moved = 'HTTP/1.1 301 Moved\r\nlocation: /thé\r\ncontent-length: 0\r\n\r\n';
    const { network } = await setUp(({ url, socket }, response) => (url === '/' ? socket.end(moved) : response.end()));
    expect((await ask(network, ['/'])).answers[0].movedTo).toBe('http://a.test/th%C3%A9');
  });

  test('an address that others lead to is asked once', async () => {
    const { network, requests } = await setUp();
    await ask(network, ['/301?to=/new', '/302?to=/new', '/new']);
    expect(requests.filter((each) => each.endsWith(' /new'))).toEqual(['HEAD /new']);
  });
});

describe('limits', () => {
  /** Answers nothing until `width` requests are open, so that too few stall and too many are seen. */
  async function widest(width, urls, limits) {
    const [open, most] = [new Map(), { all: 0, host: 0 }];
    let isReached = false;
    const { network, sockets } = await setUp((request, response) => {
      if (request.url.startsWith('/302')) return byPath(request, response);
      open.set(response, request.headers.host);
      most.all = Math.max(most.all, open.size);
      most.host = Math.max(most.host, [...open.values()].filter((host) => host === request.headers.host).length);
      isReached ||= open.size === width;
      const release = () => [...open.keys()].map((each) => open.delete(each) && each.end());
      return isReached && setTimeout(release, 10);
    });
    expect(new Set((await ask(network, urls, { limits })).outcomes)).toEqual(new Set([200]));
    return { ...most, sockets: sockets.length };
  }
  const pages = (host, count = 12) => Array.from({ length: count }, (_, index) => `http://${host}/p${index}`);

  test('for one host, whose connections are kept', async () => {
    const most = await widest(3, pages('a.test', 30), { perHost: 3 });
    expect(most).toMatchObject({ all: 3, host: 3 });
    expect(most.sockets).toBeLessThan(10);
  });

  test('overall', async () => {
    const urls = Object.keys(NAMES).flatMap((host) => pages(host));
    expect(await widest(5, urls, { concurrency: 5 })).toMatchObject({ all: 5 });
  });

  test('for a host that redirects lead to', async () => {
    const urls = pages('c.test').map((url, index) => `http://${'ab'[index % 2]}.test/302?to=${url}`);
    expect(await widest(2, urls, { perHost: 2 })).toMatchObject({ host: 2 });
  });

  test('Retry-After holds back its host, and no other', async () => {
    const { network, requests, server } = await setUp((request, response) =>
      requests.length === 1 ? response.writeHead(429, { 'retry-after': '600' }).end() : byPath(request, response),
    );
    const end = new AbortController();
    const limits = { perHost: 1, concurrency: 2, maxRetryAfterMs: 600_000 };
    const afterFirst = once(server, 'request').then(() => [PUBLIC]);
    const late = { ...network, resolve: (name) => (name === 'b.test' ? afterFirst : network.resolve(name)) };
    const onAnswer = (done) => done === 12 && end.abort();
    const { outcomes } = await ask(late, ['/a', '/b', ...pages('b.test')], { limits, signal: end.signal, onAnswer });
    expect(outcomes).toEqual(['unasked', 'unasked', ...Array(12).fill(200)]);
    expect(requests).toHaveLength(13);
  });

  test('after Retry-After, it is asked again', async () => {
    const { network, requests } = await setUp((_, response) =>
      response.writeHead(requests.length === 1 ? 429 : 200, { 'retry-after': '0.05' }).end(),
    );
    expect((await ask(network, ['/'])).outcomes).toEqual([200]);
  });

  test.each(['3600', new Date(Date.now() + 3_600_000).toUTCString()])(
    'a wait beyond the cap ends it %#',
    async (wait) => {
      const { network, requests } = await setUp();
      expect((await ask(network, [`/429?wait=${wait}`, '/404'])).outcomes).toEqual([429, 404]);
      expect(requests.filter((each) => each.includes('429'))).toHaveLength(1);
    },
  );

  test('a host that turns everything away is left in peace', async () => {
    const { network, requests } = await setUp((_, response) => response.writeHead(429).end());
    const { outcomes } = await ask(network, pages('a.test', 40), { limits: { perHost: 1, retries: 0 } });
    expect(outcomes).toEqual([...Array(12).fill(429), ...Array(28).fill('unasked')]);
    expect(requests).toHaveLength(24);
  });

  test('the time for all', async () => {
    const { answers } = await ask((await setUp()).network, ['/hang'], { limits: { totalMs: 30 } });
    expect(answers).toEqual([{ fault: 'unasked', reason: 'the time for all addresses ran out' }]);
  });

  test('a body without end is not read to it', async () => {
    const { network } = await setUp(({ method }, response) => {
      if (method === 'HEAD') return response.writeHead(405).end();
      response.writeHead(200, { 'content-type': 'text/html' });
      return response.write(`<p id="early">${' '.repeat(20_000)}<p id="late">`);
    });
    expect((await ask(network, ['/'])).outcomes).toEqual([200]);
    const { answers } = await ask(network, ['/'], { question: { fragments: ['early', 'late'] } });
    expect(answers).toMatchObject([{ status: 200, missing: ['late'], isCutShort: true }]);
  });
});

test('fragments are ids and names in HTML, and nothing in other files', async () => {
  const html = `<a name=old></a><p ID='q&amp;a' data-id="data"><h2 id="user-content-thé">`;
  const { network } = await setUp(({ url }, response) =>
    response.writeHead(200, { 'content-type': url === '/' ? 'text/html; charset=utf-8' : 'application/pdf' }).end(html),
  );
  const fragments = ['old', 'q&a', 'th%C3%A9', 'top', '/route', 'L10-L12', 'page=2', 'old:~:text=a', 'data', 'Old'];
  const { answers } = await ask(network, ['/', '/a.pdf'], { question: { fragments } });
  expect(answers.map(({ missing }) => missing)).toEqual([['data', 'Old'], undefined]);
});

describe('the guard', () => {
  const V4 = [
    '127.0.0.1',
    '127.9.9.9',
    '0.0.0.0',
    '10.0.0.1',
    '172.31.0.1',
    '192.168.0.1',
    '169.254.1.1',
    '100.64.0.1',
  ];
  const V6 = ['::1', '::', 'fe80::1', 'fd00::1', 'fec0::1', 'ff02::1', '::ffff:10.0.0.1', '::ffff:7f00:1', '::7f00:1'];
  const WRAPPED = ['64:ff9b::a00:1', '64:ff9b:1::1', '2002:7f00:1::', '2001::1', '::ffff:0:a00:1'];
  const ODD = ['2130706433', '0x7f.1', '0177.0.0.1', '127.1', '0', '127.0.0.1.', '%31%32%37.0.0.1', '１２７。0。0。1'];
  const LOCAL = ['localhost', 'LOCALHOST.', 'a.localhost', 'wiki', 'db.internal', 'printer.local', 'a.test@10.0.0.1'];
  const HOSTS = [
    ...V4,
    '224.0.0.1',
    '255.255.255.255',
    ...ODD,
    ...LOCAL,
    ...[...V6, ...WRAPPED].map((ip) => `[${ip}]`),
  ];

  test('refuses a private host in any spelling, and after a redirect', async () => {
    const { network, requests } = await setUp();
    const urls = HOSTS.flatMap((host) => [`http://${host}/`, `https://${host}:8443/`]);
    expect((await ask(network, urls)).outcomes).toEqual(urls.map(() => 'private'));
    expect([network.lookups, network.targets]).toEqual([[], []]);

    const redirects = urls.map((url) => `/302?to=${encodeURIComponent(url.replace(/[^ -~]+/g, encodeURIComponent))}`);
    expect((await ask(network, redirects)).outcomes).toEqual(urls.map(() => 'private'));
    expect(new Set(network.targets)).toEqual(new Set([`${PUBLIC} 80`]));
    expect(requests).toHaveLength(urls.length);
  });

  test('refuses a name that resolves to one', async () => {
    const names = [...V4, ...V6, ...WRAPPED, 'fe80::1%eth0', 'nonsense'].map((ip, index) => [`n${index}.test`, [ip]]);
    const { network } = await setUp(byPath, Object.fromEntries(names));
    const urls = names.flatMap(([name]) => [`http://${name}/`, `/301?to=https://${name}/`]);
    expect((await ask(network, urls)).outcomes).toEqual(urls.map(() => 'private'));
    expect(new Set(network.targets)).toEqual(new Set([`${PUBLIC} 80`]));
  });

  test('connects to the addresses that it judged, whatever a later lookup would give', async () => {
    const lookups = [['10.0.0.1', PUBLIC, '::1']];
    const { network } = await setUp(byPath, { 'a.test': () => lookups.shift() ?? ['10.0.0.1'] });
    expect((await ask(network, ['/reset', '/'])).outcomes).toEqual(['reset', 200]);
    expect(new Set(network.targets)).toEqual(new Set([`${PUBLIC} 80`]));
    expect(network.lookups).toEqual(['a.test']);
  });

  test.each([PUBLIC, '[2a00:1::1]', `[::ffff:${PUBLIC}]`, `[64:ff9b::${PUBLIC}]`])('lets %s through', async (host) => {
    expect((await ask((await setUp()).network, [`http://${host}/`])).outcomes).toEqual([200]);
  });

  test('lends no guarded question the connection or the answer of an allowed one', async () => {
    const { network, requests } = await setUp();
    const questions = [true, false].map((allowPrivate) => ({ url: 'http://10.0.0.1/', allowPrivate }));
    const { answers } = await askAll(questions, { network, environment: {}, limits: { ...LIMITS, perHost: 1 } });
    expect([...answers.values()]).toMatchObject([{ status: 200 }, { fault: 'private' }]);
    expect(requests).toEqual(['HEAD /']);
  });
});

describe('a proxy', () => {
  const environment = { HTTP_PROXY: 'http://me:secret@proxy.test:3128' };

  /** It serves every tunnel and forwarded request itself. */
  async function setUpProxy(status = 200) {
    const proxy = await setUp(byPath, { 'proxy.test': ['10.0.0.8'], 'inner.test': [PUBLIC, '10.0.0.1'] });
    const tunnels = [];
    proxy.server.on('connect', ({ url, headers }, socket) => {
      tunnels.push(`${url} ${atob(headers['proxy-authorization'].slice(6))}`);
      socket.write(`HTTP/1.1 ${status} Tunnel\r\n\r\n`);
      proxy.server.emit('connection', socket);
    });
    return { ...proxy, tunnels };
  }

  test('is told the address that the guard judged, and never a name', async () => {
    const { network, tunnels, requests } = await setUpProxy();
    const urls = ['/302?to=http://10.0.0.1/', 'http://10.0.0.8:3128/', 'http://unknown.test/', 'http://inner.test/404'];
    expect((await ask(network, urls, { environment })).outcomes).toEqual(['private', 'private', 'no-host', 404]);
    expect(new Set(tunnels)).toEqual(new Set([`${PUBLIC}:80 me:secret`]));
    expect(new Set(network.targets)).toEqual(new Set(['10.0.0.8 3128']));
    expect(requests).toHaveLength(3);
  });

  test('that is trusted gets names, but none that is known to be private', async () => {
    const { network, tunnels, requests } = await setUpProxy();
    const refused = ['http://inner.test/', 'https://inner.test/', 'http://10.0.0.1/', 'https://[::1]/', 'http://wiki/'];
    const urls = ['http://unknown.test/a', 'https://unknown.test/', ...refused];
    const { outcomes } = await ask(network, urls, { environment, trustProxy: true });
    expect(outcomes).toEqual([200, 'tls', ...refused.map(() => 'private')]);
    expect(requests).toEqual(['HEAD http://unknown.test/a']);
    expect(new Set(tunnels)).toEqual(new Set(['unknown.test:443 me:secret']));
  });

  test('that refuses, or is not there, says nothing about the address', async () => {
    expect(await ask((await setUpProxy(403)).network, ['/'], { environment })).toMatchObject({
      answers: [{ fault: 'other', reason: 'the proxy answered 403' }],
      hasReached: false,
    });
    expect((await ask(standIn(undefined, NAMES), ['/'], { environment })).answers).toEqual([
      { fault: 'other', reason: 'the proxy cannot be reached: the host proxy.test does not exist' },
    ]);
  });

  test('that hangs up is asked no more often than a server', async () => {
    const { network } = await setUp(byPath, { 'proxy.test': ['10.0.0.8'] });
    expect((await ask(network, ['/'], { environment })).outcomes).toEqual(['reset']);
    expect(network.targets).toHaveLength(4);
  });

  test.each([
    ['*', '/', true],
    ['b.test, .test', '/', true],
    ['A.test:80', '/', true],
    ['a.test:81', '/', false],
    ['st', '/', false],
    ['11.0.0.0/8', `http://${PUBLIC}/`, true],
    ['2a00::/16', `http://${PUBLIC}/`, false],
  ])('with NO_PROXY=%s, %s goes past it: %s', async (NO_PROXY, url, isDirect) => {
    const { network } = await setUpProxy();
    await ask(network, [url], { environment: { ...environment, NO_PROXY } });
    expect(network.targets).toEqual([isDirect ? `${PUBLIC} 80` : '10.0.0.8 3128']);
  });

  test('of another kind is refused by the name of its variable', async () => {
    await expect(
      ask(standIn(), ['/'], { environment: { all_proxy: 'socks5://me:secret@proxy.test' } }),
    ).rejects.toThrow(
      /^all_proxy is not the address of an HTTP proxy\. Write it as http:\/\/HOST:PORT, or unset it\.$/,
    );
  });
});
