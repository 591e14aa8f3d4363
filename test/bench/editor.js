import { once } from 'node:events';
import { Client } from '../support/lsp-client.js';
import { page, vault } from './generate.js';
import { percentile } from './measure.js';

const NOTE = 'area-0/long note.md';
const WHOLE = { start: { line: 0, character: 0 }, end: { line: 2000, character: 0 } };

/** A server on a vault of 10,000 notes, with five of them open and a note of 1,000 lines that links to a hundred. */
async function session(nodeArgs) {
  const root = vault(10_000);
  const start = performance.now();
  const client = await new Client(root, [], nodeArgs).initialize();
  const links = Array.from(
    { length: 100 },
    (_, index) => `- [[the ${index % 25 ? 'note' : 'noet'} ${index * 20}#Details]]`,
  );
  await client.open(NOTE, `${page(900)}\n${links.join('\n')}\n\nTyped: \n`);
  const first = performance.now() - start;
  await client.connection.sendRequest('workspace/symbol', { query: 'no such heading' });
  const indexed = performance.now() - start;
  for (let index = 0; index < 5; index++) await client.open(`area-0/the note ${index * 100}.md`);
  return { client, first, indexed };
}

/** Types a letter and takes it away again, in turn in a heading and in prose. */
function edit(client, count) {
  const at = client.text(NOTE).indexOf(count % 4 < 2 ? 'Part 20' : 'Typed');
  return count % 2 === 0 ? client.splice(NOTE, at, at, 'x') : client.splice(NOTE, at - 1, at, '');
}

async function latency(count, measured, before) {
  const times = [];
  for (let index = 0; index < count; index++) {
    await before?.(index);
    const start = performance.now();
    await measured(index);
    times.push(performance.now() - start);
  }
  return `median ${percentile(times, 0.5).toFixed(1)} ms, 95th percentile ${percentile(times, 0.95).toFixed(1)} ms`;
}

export async function* editing() {
  const { client, first, indexed } = await session();
  const typing = (index) => edit(client, index);
  const request = (method, params) => () => client.request(method, NOTE, params);
  yield ['from the start to the first diagnostics, and the index', `${first.toFixed(0)} ms, ${indexed.toFixed(0)} ms`];
  yield ['from an edit of 1,000 lines to its diagnostics', await latency(400, typing)];
  yield ['formatting it after an edit', await latency(200, request('formatting', { options: {} }), typing)];
  yield ['its inlay hints after an edit', await latency(100, request('inlayHint', { range: WHOLE }), typing)];
  const position = client.at(NOTE, '[[the note', 5);
  yield ['completing a wiki link after an edit', await latency(100, request('completion', { position }), typing)];
  await client.stop();
}

/** Makes the server collect its garbage on a signal, and say what is left. */
const PROBE = "process.on('SIGUSR2', () => { gc(); console.error(JSON.stringify(process.memoryUsage())); })";

export async function* editingMemory() {
  const { client } = await session(['--expose-gc', '--import', `data:text/javascript,${PROBE}`]);
  const samples = [];
  for (let count = 0; count <= 5000; count++) {
    await edit(client, count);
    if (count % 10 === 0) await client.request('inlayHint', NOTE, { range: WHOLE });
    if (count % 1000 > 0) continue;
    client.server.kill('SIGUSR2');
    samples.push(JSON.parse(await once(client.server.stderr, 'data')));
  }
  const series = (key) => `${samples.map((sample) => (sample[key] / 2 ** 20).toFixed(0)).join(', ')} MiB`;
  yield ['live heap after 0, 1,000 … 5,000 edits', series('heapUsed')];
  yield ['resident memory at the same points', series('rss')];
  await client.stop();
}
