import { spawnSync } from 'node:child_process';
import { builtSite } from './generate.js';
import { kblint, peakMemory } from './measure.js';

const PAGES = 5000;

/** Runs a command once. The shell's `times` gives its processor time, which other work on the machine hardly changes. */
function measure({ argv, cwd }) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(
    'sh',
    ['-c', '"$@" 2>&1; code=$?; times >&2; exit $code', 'sh', ...argv],
    {
      cwd,
      encoding: 'utf8',
      env: { ...process.env, LANG: 'C.UTF-8' },
      maxBuffer: Infinity,
    },
  );
  const wall = (performance.now() - start) / 1000;
  if (status !== 1 || !stdout.includes('gone')) throw new Error(`${argv.join(' ')} missed the dead links: ${stdout}`);
  const times = Array.from(stderr.matchAll(/(\d+)m([\d.]+)s/g), ([, minutes, rest]) => 60 * minutes + Number(rest));
  return { wall, processor: times.reduce((sum, each) => sum + each) };
}

function* ratios(label, first, second) {
  for (const kind of ['wall', 'processor']) {
    const [a, b] = [first[kind], second[kind]];
    yield [`${label}, ${kind} time`, `${(a / b).toFixed(3)} (${a.toFixed(1)} s, ${b.toFixed(1)} s)`];
  }
}

/** `--built` on a generated site, against html-proofer on its HTML. Each runs once, since html-proofer takes minutes. */
export async function* built() {
  const check = (cwd) => kblint(cwd, '--built', 'out', '--format', 'compact');
  for (const isKnown of [true, false]) {
    const cwd = builtSite(PAGES, isKnown);
    const large = measure(check(cwd));
    yield [`--built, with pages paired by ${isKnown ? 'route' : 'text'}: peak memory`, await peakMemory(check(cwd))];
    yield* ratios('  5,000 pages / 500', large, measure(check(builtSite(PAGES / 10, isKnown))));
    if (!isKnown) continue;
    if (spawnSync('htmlproofer', ['--version']).error) yield ['  kblint / html-proofer', 'it is not installed'];
    else
      yield* ratios(
        '  kblint / html-proofer',
        large,
        measure({ argv: ['htmlproofer', 'out', '--disable-external'], cwd }),
      );
  }
}
