import { builtIn, CONFIG_SCHEMA } from '@kblint/config';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { generatedFiles } from '../../scripts/generated.js';
import { folder, kblint, ROOT, read } from '../support/index.ts';

const files = generatedFiles({ builtIn, CONFIG_SCHEMA });
const compile = (name) => new Ajv({ strict: false }).compile(JSON.parse(files[`schemas/${name}.json`]));

test.each(Object.keys(files))('%s is current; if not, run "npm run generate"', (path) => {
  expect(read(ROOT, path)).toBe(files[path]);
});

test('the config schema takes every preset, and refuses wrong options', () => {
  const fits = compile('config');
  for (const [name, preset] of Object.entries(builtIn.presets)) expect(fits(preset), name).toBe(true);
  expect(fits({ extends: '@acme/preset', rules: { 'own/rule': ['warn', { any: 1 }] } })).toBe(true);
  expect(fits({ rules: { MD013: ['warn', { line_length: '9' }] } })).toBe(false);
  expect(fits({ overrides: [{ files: '*', rules: { 'own/rule': 'warning' } }] })).toBe(false);
});

test('the report schema describes every key of a report', () => {
  const { stdout } = kblint(folder({ 'a.md': '# A\n\n### B\n\n[a](b.md)\n' }), ['--format', 'json']);
  const report = JSON.parse(stdout);
  const fits = new Ajv({ removeAdditional: 'all' }).compile(JSON.parse(files['schemas/report.json']));
  expect(fits(report)).toBe(true);
  expect(report).toEqual(JSON.parse(stdout));
  expect(report.files[0].diagnostics).toHaveLength(2);
});
