import { planEdit, planExtract, planInline, planRename } from '@kblint/refactor';
import { evaluate } from '@mdx-js/mdx';
import { expect, test } from 'vitest';
import { base } from '../../../test/support/refactor.ts';

const asModule = (code) => `data:text/javascript,${encodeURIComponent(code)}`;
const THEME = asModule(
  'export default () => null; export const Tab = () => null, Note = () => null, ui = { Box: () => null };',
);

/** Compiles and renders a page. MDX throws on a component that is not defined. */
async function render(text) {
  const jsx = (type, props) => (typeof type === 'function' ? type(props) : props);
  const page = await evaluate(text.replaceAll('@theme', THEME), {
    Fragment: 'x',
    jsx,
    jsxs: jsx,
    baseUrl: import.meta.url,
  });
  page.default({});
}

const SOIL = `import Tabs from '@theme';
import { Tab, ui } from '@theme';
import { Note } from '@theme';

export const Big = (props) => <ui.Box {...props} />;

# Soil

<Note />

## Clay

export const weight = 3;

<Tabs><Tab value={weight}>x</Tab></Tabs>

<Big />

## Sand

Lighter than {weight}.
`;

test('extracted MDX compiles with every component defined, and so does what is left', async () => {
  const notes = base({ 'a.mdx': SOIL });
  const after = await notes.run(planExtract, 'a.mdx#clay');
  await Promise.all([render(after['a.mdx']), render(after['clay.mdx'])]);
  await expect(render(after['clay.mdx'].replace(/^import Tabs.*\n/, ''))).rejects.toThrow('Tabs');
  expect(after['clay.mdx']).not.toContain('Note');
  expect(after['a.mdx']).not.toContain('Tabs');
  const back = (await notes.run(planInline, 'clay.mdx'))['a.mdx'];
  expect(back).toContain('## Clay\n\n<Tabs>');
  await render(back);
});

test('a section takes its imports to another file, and leaves those that the rest needs', async () => {
  const files = { 'a.mdx': SOIL, 'b.mdx': "import { Tab } from '@theme';\n\n# B\n\n## Loam\n\n<Tab />\n" };
  const moved = await base(files).run(planEdit, 'a.mdx#clay', { kind: 'move-after', target: 'b.mdx#loam' });
  const deleted = await base(files).run(planEdit, 'a.mdx#clay', { kind: 'delete' });
  await Promise.all([moved['a.mdx'], moved['b.mdx'], deleted['a.mdx']].map(render));
});

test('two things of one name are refused', async () => {
  const notes = base({
    'a.mdx': "import X from 'a';\n\n[B](b.mdx)\n",
    'b.mdx': "import X from 'b';\n\n# B\n\n<X />\n",
  });
  await expect(notes.plan(planInline, 'b.mdx')).rejects.toThrow('both declare "X"');
});

test('imports of scripts, and paths in the front matter, follow to another folder', async () => {
  const page = (way) =>
    `---\nimage: ${way}i.png\n---\n\nimport X from '${way}X';\n\n## Clay\n\n<X a={require('!!raw!${way}x.js')} />\n`;
  expect((await base({ 'a.mdx': page('./') }).run(planRename, 'a.mdx', 'x/a.mdx'))['x/a.mdx']).toBe(page('../'));
  const after = await base({ 'a.mdx': page('./') }).run(planExtract, 'a.mdx#clay', { key: 'x/{{slug}}' });
  expect(after['x/clay.mdx']).toBe("import X from '../X';\n\n# Clay\n\n<X a={require('!!raw!../x.js')} />\n");
});

test('a Vue page takes its script along', async () => {
  const script = "<script setup>\nimport MyCard from './Card.vue'\n</script>\n";
  const notes = base({ '.vitepress/config.js': '', 'a.md': `${script}\n# A\n\n## Clay\n\n<my-card />\n\n## Sand\n` });
  expect(await notes.run(planExtract, 'a.md', { all: true })).toMatchObject({
    'clay.md': `${script}\n# Clay\n\n<my-card />\n`,
    'sand.md': '# Sand\n',
  });
});
