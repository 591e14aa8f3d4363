import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:https';
import { connect } from 'node:net';
import { join } from 'node:path';
import { lint, lintText } from '@kblint/api';
import { Ajv } from 'ajv';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { selfSigned } from '../support/certificate.ts';
import { repository } from '../support/git.ts';
import { CLI, findings, folder, ROOT, read, writeFiles } from '../support/index.ts';
import { byPath, listen, PROXY_VARIABLES, serve, withOptions } from '../support/web.ts';

// These use the real network code, so each address in them is that of the test's own server.

beforeEach(() => {
  for (const name of PROXY_VARIABLES) vi.stubEnv(name, '');
});
afterEach(() => vi.unstubAllEnvs());

const CONFIG = { '.kblintrc.json': withOptions({ allow_private: true }) };

/** Does not block, since the server is in this process. */
function start(cwd, args, env) {
  const child = spawn(process.execPath, [CLI, ...args], { cwd, env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].on('data', (text) => Object.assign(output, { [name]: output[name] + text }));
  return Object.assign(
    once(child, 'close').then(([status]) => ({ status, ...output })),
    { child },
  );
}

test('only --external connects, on any number of threads, and its JSON fits the schema', async () => {
  const { origin, sockets } = await serve();
  const cwd = folder({ ...CONFIG, 'a.md': `<${origin}/404>\n`, 'b.md': `<${origin}/429> <${origin}/410>\n` });
  expect(await start(cwd, [])).toMatchObject({ status: 0, stderr: '' });
  expect((await start(cwd, ['--watch', '--external'])).stderr).toContain('exclude each other');
  expect(sockets).toEqual([]);

  const { status, stdout, stderr } = await start(cwd, ['--external', '--format', 'json', '--jobs', '2']);
  const report = JSON.parse(stdout);
  expect(status).toBe(1);
  expect(findings(report)).toEqual(['a.md:1 dead-url', 'b.md:1 dead-url']);
  const reason = 'the server answered 429 Too Many Requests';
  const uncheckedLinks = [{ path: 'b.md', line: 1, column: 2, url: `${origin}/429`, reason }];
  expect(report.summary.external).toEqual({ checked: 2, unchecked: 1, skipped: 0, uncheckedLinks });
  expect(stderr).toContain(`${reason}:\n  ${origin}/429 (b.md:1)\n`);
  expect(new Ajv().validate(JSON.parse(read(ROOT, 'schemas/report.json')), report)).toBe(true);
});

test('the API has the same option', async () => {
  const { origin, sockets } = await serve();
  const cwd = folder({ ...CONFIG, 'a.md': `<${origin}/404>\n` });
  expect([findings(await lint('.', { cwd })), sockets]).toEqual([[], []]);
  expect(findings(await lint('.', { cwd, external: true }))).toEqual(['a.md:1 dead-url']);
  expect(await lintText(`<${origin}/410> <${origin}/503>`, { cwd, external: true })).toMatchObject({
    diagnostics: [{ rule: 'dead-url' }],
    external: { checked: 1, unchecked: 1 },
  });
});

test('--changed asks for the changed files alone', async () => {
  const { origin, requests } = await serve();
  const cwd = repository({ ...CONFIG, 'a.md': '# A\n', 'b.md': `[a](a.md) <${origin}/404>\n` });
  writeFiles(cwd, { 'a.md': `# A\n\n<${origin}/new>\n` });
  expect(await start(cwd, ['--external', '--changed'])).toMatchObject({ status: 0 });
  expect(requests).toEqual(['HEAD /new']);
});

test('TLS works through the proxy that the variables name, and one that refuses gives exit 2', async () => {
  const certificate = selfSigned();
  const { port } = await listen(createServer(certificate, byPath));
  const proxy = await serve();
  let isOpen = true;
  proxy.server.on('connect', (_, socket) => {
    if (!isOpen) return socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    return socket.pipe(connect(port, '127.0.0.1').on('error', () => {})).pipe(socket);
  });
  const cwd = folder({ ...CONFIG, 'ca.pem': certificate.cert, 'a.md': `<https://127.0.0.1:${port}/404>\n` });
  const env = { HTTPS_PROXY: proxy.origin, NODE_EXTRA_CA_CERTS: join(cwd, 'ca.pem') };
  expect(await start(cwd, ['--external'], env)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('404 Not'),
  });
  isOpen = false;
  const { status, stderr } = await start(cwd, ['--external'], env);
  expect([status, stderr.match(/the proxy answered 403/g)?.length]).toEqual([2, 1]);
});

test.skipIf(process.platform === 'win32')('Ctrl-C prints what is known', async () => {
  const { origin } = await serve((request, response) =>
    request.url === '/hang' ? running.child.kill('SIGINT') : byPath(request, response),
  );
  const config = withOptions({ allow_private: true, per_host: 1 });
  const running = start(folder({ '.kblintrc.json': config, 'a.md': `<${origin}/404> <${origin}/hang>\n` }), [
    '--external',
  ]);
  const { status, stdout, stderr } = await running;
  expect(status).toBe(130);
  expect(stdout).toContain('/404" is dead');
  expect(stderr).toContain('Interrupted, with 1 answer still to come.');
});
