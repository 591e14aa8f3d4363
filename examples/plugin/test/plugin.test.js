import { test } from 'node:test';
import { testFormatter, testRule } from 'kblint/testing';
import gemtext from '../src/gemtext.js';
import httpsLinks from '../src/https-links.js';
import ruleLength from '../src/rule-length.js';

test('https-links', () =>
  testRule(httpsLinks, {
    languages: [gemtext],
    good: [
      '[a](https://example.com) <http://localhost:8080>\n',
      { path: 'a.gmi', text: '```\n=> http://example.com\n```\n' },
    ],
    bad: [
      { text: '[a](http://example.com)\n', fixed: '[a](https://example.com)\n', unsafe: true },
      { path: 'a.gmi', text: '=> http://example.com A\n', fixed: '=> https://example.com A\n', unsafe: true },
    ],
  }));

test('rule-length', () =>
  testFormatter(ruleLength, {
    good: ['A\n\n---\n'],
    bad: [{ text: 'A\n\n* * *\n', options: { length: 5 }, fixed: 'A\n\n*****\n' }],
  }));
