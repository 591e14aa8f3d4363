import { expect, test } from 'vitest';
import { manifestHolds } from './manifest.ts';

test.each([
  ['{ "kblint": {} }', true],
  ['{ "kblint": { "rules": {} }, "name" }', true],
  ['{ "devDependencies": { "kblint": "1" } }', false],
  ['{ "peerDependenciesMeta": { "kblint": { "optional": true } } }', false],
])('%s holds a config: %s', (text, expected) =>
  expect(manifestHolds({ readText: () => text }, '/package.json', 'kblint')).toBe(expected),
);
