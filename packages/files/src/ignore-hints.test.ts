import fc from 'fast-check';
import ignore from 'ignore';
import { expect, test } from 'vitest';
import { roughMatcher } from './ignore-hints.ts';

const joined = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 4 }).map((each) => each.join(''));

test('every path that a pattern itself matches passes the rough test', () => {
  const patterns = joined('a', 'B', '.', 'é', ' ', '*', '**', '?', '/', '[ab]', '\\*', '\\ ', '!');
  const paths = fc.array(joined('a', 'b', 'a.', 'é', ' ', '*'), { minLength: 1, maxLength: 2 });
  let matches = 0;
  const property = fc.property(patterns, paths, fc.constantFrom('', '/'), (pattern, names, slash) => {
    const matcher = ignore().add(pattern);
    const { ignored, unignored } = matcher.test(names.join('/') + slash);
    if (!(ignored || unignored) || (names.length > 1 && matcher.ignores(`${names[0]}/`))) return;
    matches++;
    expect(roughMatcher([pattern])(names.join('/'))).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
  expect(matches).toBeGreaterThan(100);
});

test.each(['docs/site.md', 'build/a.md', 'a.log.md'])('%s needs no closer look', (path) => {
  expect(roughMatcher(['# a.md', 'site', '/build/', '*.log', '*.py[cod]', ''])(path)).toBe(false);
});
