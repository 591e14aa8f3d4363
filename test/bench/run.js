// npm run bench -- [FOLDER] [--only SCENARIO,…]
import { cpSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import * as editor from './editor.js';
import { external } from './external.js';
import { pages, scratch } from './generate.js';
import { iatf } from './iatf.js';
import * as speed from './speed.js';
import { stress } from './stress.js';

const scenarios = { ...speed, ...editor, iatf, external, stress };
const { values, positionals } = parseArgs({ allowPositionals: true, options: { only: { type: 'string' } } });
// The stress test takes a quarter of an hour, so it runs only by name.
const chosen = values.only?.split(',') ?? Object.keys(scenarios).filter((name) => name !== 'stress');
const unknown = chosen.find((name) => !Object.hasOwn(scenarios, name));
if (unknown) {
  console.error(`There is no scenario "${unknown}". They are ${Object.keys(scenarios).join(', ')}.`);
  process.exit(2);
}

// On a copy, so that no tool finds a config above it or leaves a cache in it.
const folder = positionals[0] ? scratch() : pages(650, 350);
if (positionals[0]) cpSync(positionals[0], folder, { recursive: true });

console.log(
  `${availableParallelism()} × ${cpus()[0]?.model}, Node ${process.version}; ${positionals[0] ?? 'generated pages'}`,
);
for (const name of chosen) {
  for await (const [label, figure] of scenarios[name](folder)) console.log(`${label.padEnd(56)} ${figure}`);
}
