import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { scratch } from './generate.js';
import { CLI, percentile } from './measure.js';

const [SERVERS, ADDRESSES, DELAY_MS, PER_PAGE, RUNS] = [20, 2000, 50, 20, 5];

/** The rule's own defaults, as the schema has them. */
function defaultLimits() {
  let limits;
  JSON.parse(readFileSync(join(import.meta.dirname, '../../schemas/config.json'), 'utf8'), (_, value) => {
    if (value?.per_host) limits = { all: value.concurrency.default, perHost: value.per_host.default };
    return value;
  });
  return limits;
}

function writePages(ports) {
  const cwd = scratch();
  const config = { rules: { 'dead-url': ['error', { allow_private: true }] } };
  writeFileSync(join(cwd, '.kblintrc.json'), JSON.stringify(config));
  for (let first = 0; first < ADDRESSES; first += PER_PAGE) {
    const link = (index) => `- [Page ${index}](http://127.0.0.1:${ports[index % SERVERS]}/page/${index})\n`;
    writeFileSync(join(cwd, `${first}.md`), Array.from({ length: PER_PAGE }, (_, each) => link(first + each)).join(''));
  }
  return cwd;
}

/** The whole command, start-up included, against servers on 127.0.0.1 that run in this process. */
export async function* external() {
  const load = { requests: 0, open: 0, most: 0 };
  const respond = (_, response) => {
    load.requests++;
    load.most = Math.max(load.most, ++load.open);
    setTimeout(() => {
      load.open--;
      response.writeHead(200, { 'content-length': 0 }).end();
    }, DELAY_MS);
  };
  const servers = Array.from({ length: SERVERS }, () => createServer(respond).listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const cwd = writePages(servers.map((server) => server.address().port));
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/_proxy$/i.test(name)));
  const times = [];
  try {
    while (times.length < RUNS) {
      const start = performance.now();
      const args = [CLI, '--external', '--format', 'json'];
      const child = spawn(process.execPath, args, { cwd, env, stdio: ['ignore', 'pipe', 'ignore'] });
      const [output] = await Promise.all([text(child.stdout), once(child, 'exit')]);
      times.push((performance.now() - start) / 1000);
      const { errors, external } = JSON.parse(output).summary;
      if (errors > 0 || external.checked !== ADDRESSES) throw new Error(`Not all addresses were found good: ${output}`);
    }
  } finally {
    for (const server of servers) server.close();
  }
  const { all, perHost } = defaultLimits();
  const least = (Math.ceil(ADDRESSES / Math.min(all, SERVERS * perHost)) * DELAY_MS) / 1000;
  const time = percentile(times, 0.5);
  yield [
    '2,000 web addresses / the least that the limits allow',
    `${(time / least).toFixed(3)} (${time.toFixed(3)} s, ${least.toFixed(3)} s)`,
  ];
  yield ['  requests in a run, and the most at once', `${load.requests / RUNS}, ${load.most}`];
}
