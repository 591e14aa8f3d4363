import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect, Socket } from 'node:net';
import { Project, run } from '@kblint/project';
import { onTestFinished } from 'vitest';
import { folder } from './index.ts';

// Nothing here reaches further than a server that the test has started on 127.0.0.1.

/** Starts any server on a free port, until the test ends. */
export async function listen(server) {
  const sockets = [];
  server.on('connection', (socket) => sockets.push(socket.on('error', () => {})));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  const { port } = server.address();
  return { server, sockets, port, origin: `http://127.0.0.1:${port}` };
}

/** `/404` gets that status, `/301?to=URL` a redirect, `/reset` and `/hang` no answer, and any other path a page. */
export function byPath(request, response) {
  const { pathname, searchParams } = new URL(request.url, 'http://127.0.0.1');
  if (pathname === '/reset') return request.socket.resetAndDestroy();
  if (pathname.startsWith('/hang')) return undefined;
  const headers = { 'content-type': 'text/html' };
  if (searchParams.has('to')) headers.location = searchParams.get('to');
  if (searchParams.has('wait')) headers['retry-after'] = searchParams.get('wait');
  return response
    .writeHead(Number(/^\/(\d{3})/.exec(pathname)?.[1] ?? 200), headers)
    .end('<h2 id="leaves">Leaves</h2>');
}

/** `requests` lists what it was asked, as `HEAD /a`. */
export async function serve(respond = byPath) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(`${request.method} ${request.url}`);
    respond(request, response);
  });
  return { ...(await listen(server)), requests };
}

const failure = (code) => Object.assign(new Error(code), { code });

/**
 * A network with the given names, each a list of addresses, an error code or a function. Whatever address it is to
 * connect to, it notes that and connects to the server instead; without one, the connection is refused.
 */
export function standIn(server, names = {}) {
  const [lookups, targets] = [[], []];
  return {
    lookups,
    targets,
    async resolve(name) {
      lookups.push(name);
      const entry = typeof names[name] === 'function' ? names[name]() : (names[name] ?? 'ENOTFOUND');
      if (typeof entry === 'string') throw failure(entry);
      return entry;
    },
    connect(addresses, port) {
      targets.push(`${addresses} ${port}`);
      return server ? connect(server.port, '127.0.0.1') : new Socket().destroy(failure('ECONNREFUSED'));
    },
  };
}

/** What a stand-in resolver gives for a host on the internet. */
export const PUBLIC = '11.22.33.44';

export const withOptions = (options) =>
  JSON.stringify({ rules: { 'dead-url': ['error', { retries: 0, ...options }] } });

/** Runs with `--external` on a stand-in network. `files` may be a folder that exists. */
export async function checkOn(network, files, { task = {}, hooks = {}, runner = run, paths = ['.'], ...options } = {}) {
  const cwd = typeof files === 'string' ? files : folder({ '.kblintrc.json': withOptions({}), ...files });
  const notices = [];
  const report = await runner(
    new Project({ cwd, external: true, ...options }),
    paths,
    { mode: 'check', ...task },
    { web: { network, environment: {}, ...hooks }, onNotice: (notice) => notices.push(notice) },
  );
  const diagnostics = report.files.flatMap((file) => file.diagnostics);
  const reasons = report.summary.external?.uncheckedLinks.map(({ reason }) => reason);
  return { ...report, report, cwd, notices, diagnostics, reasons };
}

export const PROXY_VARIABLES = ['http', 'https', 'all', 'no'].flatMap((kind) => [
  `${kind}_proxy`,
  `${kind.toUpperCase()}_PROXY`,
]);
