import { test } from 'node:test';
import { testRule } from 'kblint/testing';
import rule from '../dist/no-placeholders.js';

test('no-placeholders', () =>
  testRule(rule, {
    good: ['All done.\n', 'A `TODO` in code.\n'],
    bad: [
      { text: 'Still TODO.\n', reports: [{ line: 1, column: 7, message: /TODO/ }] },
      { text: '= Title\n\nFIXME\n', path: 'example.adoc', options: { words: ['FIXME'] } },
    ],
  }));
