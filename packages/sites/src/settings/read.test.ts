import { expect, test } from 'vitest';
import { readSettings } from './read.ts';

const placed = (text, setting) =>
  setting.range && `${setting.range.start}:${text.slice(setting.range.start, setting.range.end)}`;

test.each([
  ['a.yml', '# to: b\nname: b\nnav:\n  - b: "b" # b\n', ['nav', 0, 'b'], '29:b'],
  ['a.toml', 'name = "b"\n[[nav]]\nb = "b"\n', ['nav', 0, 'b'], '24:b'],
  ['a.json', '{ "name": "b", "nav": [{ "b": "b" }] }', ['nav', 0, 'b'], '31:b'],
  ['a.ts', "const to = 'b' as const;\nexport default { nav: [...[{ to }]] } satisfies X;", [0, 'nav', 0, 'to'], '12:b'],
  [
    'a.js',
    'function nav() { return [`b`]; }\nmodule.exports = async () => defineConfig({ nav: nav() });',
    [0, 'nav', 0],
    '26:b',
  ],
])('%s gives the place of a string', (name, text, keys, expected) =>
  expect(placed(text, readSettings(`/${name}`, text).at(...keys))).toBe(expected),
);

test.each(["process.env.BASE ?? '/a/'", 'base', `\`/\${name}/\``, "isLive ? '/a/' : '/b/'"])(
  '%s is not guessed at',
  (value) =>
    expect(
      readSettings('/a.js', `const base = base; export default { base: ${value} };`).at(0, 'base').isComputed,
    ).toBe(true),
);

test('relative imports are followed, even in a circle', () => {
  const files = {
    '/b.ts': "import a from './a.js';\nexport const list = ['x', a];",
    '/a.js': "import { list } from './b.js';\nexport default { list };",
  };
  const list = readSettings('/a.js', files['/a.js'], (path) => files[path] ?? '').at(0, 'list');
  expect(list.texts).toEqual(['x']);
  expect(list.at(0).range).toBeUndefined();
});
