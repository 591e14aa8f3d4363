import { spawnSync } from 'node:child_process';
import { scratch } from './generate.js';
import { CLI } from './measure.js';
import { shapesFor } from './shapes.js';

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
    const time = (shape, size) => seconds({ ...config, flavor }, `a.${extension}`, shape(size));
    const results = shapesFor(extension).map(([label, shape]) => {
      const large = time(shape, 10 * SIZE);
      return { label, large, ratio: large / time(shape, SIZE) };
    });
    results.sort((a, b) => b.ratio - a.ratio);
    for (const { label, large, ratio } of results.filter((each, index) => index === 0 || !(each.ratio <= 11))) {
      yield [`${kind}, 400 kB / 40 kB: ${label}`, `${ratio.toFixed(1)} (${large.toFixed(1)} s)`];
    }
  }
}
