import { expect, test } from 'vitest';
import { folder } from '../support/index.ts';
import { crawl } from './crawl.js';

const BUILD = {
  'guide/index.html': '<h2 id="größe">Size</h2><a name=old></a><!-- <p id="hidden"> -->',
  'flat.html': '',
  'pictures/saw.png': '',
};

const verdictOf = (html, site = {}) =>
  crawl(folder({ ...BUILD, 'notes/log/index.html': html }), { base: '/orchard/', ...site }).get('L1');

test.each([
  ['../../guide/', 'works'],
  ['/orchard/guide', 'works'],
  ['https://orchard.example/orchard/guide/index.html#gr%C3%B6%C3%9Fe', 'works'],
  ['../../guide/#old', 'works'],
  ['../guide/', 'dead'],
  ['../../Guide/', 'dead'],
  ['../../guide/#hidden', 'dead'],
  ['../../pictures/', 'dead'],
  ['../../flat/', 'dead'],
  ['', 'dead'],
  ['../../flat', 'open'],
  ['/guide/', 'open'],
  ['https://elsewhere.example/orchard/', 'open'],
])('a link to "%s" has the verdict %s', (href, verdict) => {
  expect(verdictOf(`<a href="${href}"><span>L1</span></a>`)).toBe(verdict);
});

test('a server with clean URLs adds .html', () => {
  expect(verdictOf('<a href="../../flat">L1</a>', { cleanUrls: true })).toBe('works');
});

test('an image is marked by its alt text', () => {
  expect(verdictOf('<img alt=L1 src="../../pictures/saw.png">')).toBe('works');
});

test('copies of a link that disagree leave it open', () => {
  expect(verdictOf('<a href="./">L1</a><a href="gone/">L1</a>')).toBe('open');
});
