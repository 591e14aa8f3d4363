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

const script = (text) => readSettings('/a.ts', text);
const exported = (value, head = '') => script(`${head}\nexport default { value: ${value} };`).at(0, 'value');
const shown = ({ possibilities }) => possibilities.map((each) => (each.isComputed ? '?' : each.value));

test.each([
  ['a.yml', 'nav:\n  - a.md # before b.md\n  - b.md\n', ['nav', 1], '32:b.md'],
  ['a.yml', 'a: &x !t b # b\nc:\n  -\n  - [k: v, w]\n', ['c', 1, 0, 'k'], '30:v'],
  ['a.yml', 'a: &x\n  - b\nc: *x\n', ['c', 0], '10:b'],
  ['a.yml', '---\n? a\n: >\n  b\n  c\n# d\ne:\n...\n', ['a'], '14:b\n  c'],
  ['a.toml', '[a.b]\nc.d = """e"""\n', ['a', 'b', 'c', 'd'], '15:e'],
  ['a.json5', "// a\n{ a: [+1, 'b',], }", ['a', 1], '16:b'],
  ['a.html', '<p>b</p><script>{{ x }</script><script>use("b")</script>', [1, 0], '44:b'],
  ['conf.py', "# 'b'\na = {'k': [r'b']}\n", ['a', 'k', 0], '19:b'],
])('%s has the true place in %j', (name, text, keys, expected) =>
  expect(placed(text, readSettings(`/${name}`, text).at(...keys))).toBe(expected),
);

test.each([
  ["live ? 'a' : 'b'", ['a', 'b']],
  ["process.env.A || 'a'", ['?', 'a']],
  ["'' || 'a'", ['a']],
  ["'' ?? 'a'", ['']],
  ["live && 'a'", ['?', 'a']],
  [`\`/\${live ? 'a' : 'b'}/\` + 1`, ['/a/1', '/b/1']],
  ["(live ? { a: 'x' } : { a: 'y' }).a", ['x', 'y']],
  ['pick()', ['a', 'b']],
  ['base', ['/', '/docs/']],
  ["'a'", ['a']],
  ['undefined', []],
])('%s has its possibilities', (value, expected) => {
  const head = "function pick() { if (live) { return 'a'; } return 'b'; } let base = '/'; if (live) base = '/docs/';";
  expect(shown(exported(value, head))).toEqual(expected);
});

test('each possibility has its own range, and a search goes into all of them', () => {
  const text = "export default live ? { link: 'a' } : { link: live ? 'b' : 'c' }";
  const links = script(text).find('link');
  expect(links.flatMap((link) => link.possibilities.map((each) => placed(text, each)))).toEqual([
    '31:a',
    '54:b',
    '60:c',
  ]);
});

test('YAML keeps its tags, and !ENV may be its default', () => {
  const root = readSettings('/a.yml', 'a: !ENV [A, B, x]\nb: !ENV B\nc: !!python/name:a.b\nd: e\n');
  expect(root.children.map(({ tag }) => tag)).toEqual(['!ENV', '!ENV', '!!python/name:a.b', undefined]);
  expect([shown(root.at('a')), shown(root.at('b'))]).toEqual([['?', 'x'], ['?']]);
});

test('names have scopes, and a push adds to its list', () => {
  const head = `const items = ['top'];
    function a() { const items = ['a']; if (live) items.push('b', ...more); return items; }
    const b = (items) => [items];`;
  const value = exported('[a(), b(), items]', head);
  expect(value.children.map(({ children }) => children.flatMap(shown))).toEqual([['a', 'b', '?'], ['?'], ['top']]);
});

test('calls are found in callbacks, and by a dotted name', () => {
  const root = script(
    "app.use('z'); export default { config: (md) => { if (live) list.map(() => md.use('a').use('b')); } }",
  );
  const firsts = (calls) => calls.map((call) => call.at(0).text);
  expect(firsts(root.calls('md.use'))).toEqual(['a', 'b']);
  expect(firsts(root.calls('use')).sort()).toEqual(['a', 'b', 'z']);
  expect(
    root
      .at(0, 'config')
      .calls('use')
      .map(({ callee }) => callee),
  ).toEqual(['use', 'use']);
});

test('a value names its module', () => {
  const head = "import a, { b } from 'a'; import * as c from 'c'; const { d } = require('d'); import 'e';";
  const value = exported(
    "[a, b(), new c.X(), d.y, require('f')({}), (await import('g')).default, require.resolve('h'), z]",
    head,
  );
  expect(value.children.map(({ module }) => module)).toEqual(['a', 'a', 'c', 'd', 'f', 'g', 'h', undefined]);
  expect(value.ancestors.at(-1).imports.sort()).toEqual(['a', 'c', 'd', 'e', 'f', 'g', 'h']);
});

test('literals leave comments out', () =>
  expect(exported(`(x) => /* 'no' */ x.replace('a', \`b\${x}c\`)`, "'other';").literals).toEqual(['a', 'b', 'c']));

test('the scripts of a page are read as one', () => {
  const html = `<script>const name = 'a'</script><!-- <script>window.$docsify = 1</script> -->
    <script>window.$docsify = { name }</script><script src="x.js"></script>`;
  const root = readSettings('/index.html', html);
  expect([root.assigned('$docsify').value, root.assigned('other').exists, root.imports]).toEqual([
    { name: 'a' },
    false,
    ['x.js'],
  ]);
});

test('Python gives its imports, calls and strings, and no comment counts', () => {
  const text = `import os.path, shutil as sh
from lib.pages import on_files, other as on_nav
# import json; out.write('gone')
def save(out):
    out.write('a.md')
    return f"b/{out}"
`;
  const root = readSettings('/hook.py', text);
  expect(root.imports).toEqual(['os', 'shutil', 'lib']);
  expect(root.children.map(({ key }) => key)).toEqual(['on_files', 'on_nav', 'save']);
  expect(root.calls('write').map(({ texts }) => texts)).toEqual([['a.md']]);
  expect(root.literals).toEqual(['a.md', 'b/{out}']);
});

test('Python gives its assignments', () => {
  const text = `import os
a: str = 'x' "y" + '\\n'
b = c = (1, True, None)
d = ['p']  # 'q'
d += [a]
try:
    d.append('r'); d.extend({'s'})
except ImportError:
    pass
e = 'one'
if os.environ.get('CI'):
    e = 'two'
f = os.getcwd()
def setup(app):
    g = 1
`;
  const root = readSettings('/conf.py', text);
  expect(Object.fromEntries(root.children.map((each) => [each.key, shown(each)]))).toEqual({
    a: ['xy\n'],
    b: [[1, true, null]],
    c: [[1, true, null]],
    d: [['p', 'xy\n', 'r', 's']],
    e: ['one', 'two'],
    f: ['?'],
    setup: ['?'],
  });
});

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index + 1, index)).join('\n');

test.each([
  [
    'a.js',
    `const a0 = [1];\n${lines(30, (n, m) => `const a${n} = [...a${m}, ...a${m}];`)}`,
    /copy more than the limit/,
  ],
  ['a.py', `a = [1]\n${lines(30, () => 'a += a')}`, /copy more than the limit/],
  ['a.js', `export default a0;\n${lines(2000, (n, m) => `const a${m} = [a${n}];`)}`, /nested past the limit/],
  ['a.js', `x = ${'['.repeat(50_000)}${']'.repeat(50_000)}`, /nested past the limit/],
  ['a.json', `${'['.repeat(50_000)}${']'.repeat(50_000)}`, /nested past the limit/],
  ['a.json', `// b\n${'['.repeat(50_000)}${']'.repeat(50_000)}`, /nested past the limit/],
  ['a.js', `a${'.b'.repeat(50_000)}('c')`, /nested past the limit/],
  ['a.json', `"${'a'.repeat(2 ** 24)}"`, /larger than the limit/],
])('case %#, %s, is refused', (name, text, message) => expect(() => readSettings(`/${name}`, text)).toThrow(message));

test('texts and choices that double are cut off', () => {
  const head = `const a0 = live ? 'a' : 'b';\n${lines(40, (n, m) => `const a${n} = a${m} + a${m};`)}`;
  expect(exported('a40', head).possibleTexts).toEqual([]);
  expect(exported('a1', head).possibleTexts).toEqual(['aa', 'ab', 'ba', 'bb']);
});

test('a long sum is not deep', () =>
  expect(exported(Array(600).fill("'a'").join(' + ')).possibleTexts).toEqual(['a'.repeat(600)]));

test.each(["const a = { base: '/b/' }; export { a as default };", "export default <Config>{ base: '/b/' };"])(
  '%s has a default export',
  (text) => expect(script(text).at(0, 'base').text).toBe('/b/'),
);

test('JSON5 holds no code', () => expect(() => readSettings('/a.json5', '{ a: b }')).toThrow(/no literal/));
