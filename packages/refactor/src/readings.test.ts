import { planEdit, planExtract, planRename } from '@kblint/refactor';
import { describe, expect, test } from 'vitest';
import { base } from '../../../test/support/refactor.ts';

const page = (body = '') => `---\ntitle: Page\n---\n\n${body}\n`;
const HUGO = { 'hugo.toml': 'baseURL = "https://orchard.example/"\n', 'layouts/_default/single.html': '' };
const HOOK = { 'layouts/_default/_markup/render-link.html': '{{ with .Page.GetPage .Destination }}{{ end }}' };
const JEKYLL = { '_config.yml': 'permalink: pretty\n', 'img/saw.png': '', 'trees/index.md': page() };
const SPHINX = { 'conf.py': "extensions = ['myst_parser']\n" };
const STARLIGHT = { 'astro.config.mjs': "import starlight from '@astrojs/starlight';" };

describe('a link keeps its form, and works under each reading that may be in force', () => {
  test.each([
    [
      'an image on Hugo',
      { ...HUGO, 'content/img/saw.png': '' },
      'content/',
      '![a](../../img/saw.png)',
      '![a](../img/saw.png)',
    ],
    ['an image on Jekyll', JEKYLL, '', '![a](../../img/saw.png)', '![a](../img/saw.png)'],
    ['a folder on Jekyll', { ...JEKYLL, Gemfile: 'gem "github-pages"' }, '', '[a](../)', '[a](../trees/)'],
    ['a source file on Jekyll', JEKYLL, '', '[a](index.md)', '[a](trees/index.md)'],
    ['a name on Sphinx', SPHINX, '', '[a](Ladder.fold)', '[a](Ladder.fold)'],
  ])('%s', async (_, files, top, before, after) => {
    const site = base({ ...files, [`${top}trees/pruning.md`]: page(before) });
    expect((await site.run(planRename, `${top}trees/pruning.md`, `${top}pruning.md`))[`${top}pruning.md`]).toBe(
      page(after),
    );
  });

  test.each([
    ['https://orchard.example/', '/guide/trees/#watering'],
    ['https://orchard.example/farm/', '/farm/guide/trees/#watering'],
  ])("Hugo's link hook would read ../ from the file's folder: %s", async (address, link) => {
    const body = 'See [tools](../tools/).\n\n## Pruning\n\n[Water](#watering) it.\n\n## Watering\n';
    const site = base({
      ...HUGO,
      ...HOOK,
      'hugo.toml': `baseURL = "${address}"\n`,
      'content/guide/_index.md': page(),
      'content/guide/tools/_index.md': page(),
      'content/guide/trees/_index.md': page(body),
    });
    expect(
      (await site.run(planExtract, 'content/guide/trees/_index.md#pruning'))['content/guide/trees/pruning.md'],
    ).toContain(`(${link})`);
  });

  test('an object that only the build knows stays a name in extracted text', async () => {
    const site = base({ ...SPHINX, 'a.md': '# A\n\n## After\n\n[Fold it](#Ladder.fold).\n' });
    expect((await site.run(planExtract, 'a.md#after'))['after.md']).toContain('(#Ladder.fold)');
  });

  test('Quartz finds a note by its name, so dots that no longer lead there go', async () => {
    const site = base({
      'quartz.config.ts': "export default [CrawlLinks({ markdownLinkResolution: 'shortest' })];",
      'content/sky/night/Star.md': '',
      'content/sky/night/moon.md': '[s](./Star.md)\n',
    });
    const after = await site.run(planRename, 'content/sky/night/Star.md', 'content/sky/Star.md');
    expect(after['content/sky/night/moon.md']).toMatch(/^\[s\]\((?:sky\/)?Star.md\)/);
  });

  test('a percent sign is escaped', async () => {
    const after = await base({ 'a.md': '', 'b.md': '[a](a.md)\n' }).run(planRename, 'a.md', '50% off.md');
    expect(after['b.md']).toBe('[a](50%25%20off.md)\n');
  });
});

describe("under a site's own slug function", () => {
  const pages = { 'a.md': '# A\n\n## Clay\n\n## Sand\n', 'b.md': '[Clay](a.md#clay)\n' };
  const vitepress = { ...pages, '.vitepress/config.js': 'export default { markdown: { anchor: { slugify } } };' };

  test('a heading that links lead to gets an id with its new title, and no other does', async () => {
    const site = base(vitepress);
    await site.run(planRename, 'a.md#clay', '#Loam');
    expect(await site.run(planRename, 'a.md#sand', '#Grit')).toMatchObject({
      ...pages,
      'a.md': '# A\n\n## Loam {#clay}\n\n## Grit\n',
    });
  });

  test('links that spell the id in different ways all get the one that is written', async () => {
    const site = base({ ...vitepress, 'c.md': '[Clay](a.md#Clay)\n' });
    expect(await site.run(planRename, 'a.md#clay', '#Loam')).toMatchObject({
      'a.md': '# A\n\n## Loam {#clay}\n\n## Sand\n',
      'c.md': '[Clay](a.md#clay)\n',
    });
  });

  test('it is refused where no id can be written', async () => {
    const myst = { ...pages, 'conf.py': "extensions = ['myst_parser']\nmyst_heading_slug_func = 'own.slug'\n" };
    const refusal = /b.md:1.*whose new id only the site's build knows/;
    await expect(base(myst).plan(planRename, 'a.md#clay', '#Loam')).rejects.toThrow(refusal);
    await expect(base(vitepress).plan(planEdit, 'a.md#clay', { kind: 'replace', content: '## Loam' })).rejects.toThrow(
      refusal,
    );
  });
});

describe('translations move with their page', () => {
  const languages = (de) => ({ 'hugo.toml': `baseURL = "https://a.example/"\n[languages.en]\n[languages.de]\n${de}` });
  const docusaurus = { 'docusaurus.config.js': "module.exports = { presets: [['classic', {}]] };" };
  const starlight = {
    'astro.config.mjs': `${STARLIGHT['astro.config.mjs']} export default { integrations: [starlight({ locales: { root: {}, de: {} } })] };`,
  };
  const mkdocs = (structure) => ({
    'mkdocs.yml': `plugins:\n- i18n:\n    docs_structure: ${structure}\n    languages: [{locale: de}, {locale: en, default: true}]\n`,
  });

  test.each([
    [languages(''), 'content/@.md', 'content/@.de.md'],
    [languages('contentDir = "german"'), 'content/@.md', 'german/@.md'],
    [{ 'config.toml': 'base_url = "https://a.example"\n[languages.de]\n' }, 'content/@.md', 'content/@.de.md'],
    [docusaurus, 'docs/@.md', 'i18n/de/docusaurus-plugin-content-docs/current/@.md'],
    [starlight, 'src/content/docs/@.md', 'src/content/docs/de/@.md'],
    [{ '.vitepress/config.js': 'export default { locales: { root: {}, de: {} } };' }, '@.md', 'de/@.md'],
    [{ '.vuepress/config.js': "export default { locales: { '/': {}, '/de/': {} } };" }, '@.md', 'de/@.md'],
    [{ 'source.config.ts': '' }, 'content/docs/@.mdx', 'content/docs/@.de.mdx'],
    [
      {
        'next.config.mjs':
          "import nextra from 'nextra'; export default { i18n: { locales: ['de', 'en'], defaultLocale: 'en' } };",
      },
      'content/en/@.mdx',
      'content/de/@.mdx',
    ],
    [mkdocs('suffix'), 'docs/@.en.md', 'docs/@.de.md'],
    [mkdocs('folder'), 'docs/en/@.md', 'docs/de/@.md'],
  ])('%#: %j', async (config, original, translation) => {
    const at = (name) => [original, translation].map((path) => path.replace('@', name));
    const withPages = (name) => ({ ...config, ...Object.fromEntries(at(name).map((path) => [path, page()])) });
    const site = base(withPages('old/soil'));
    expect(await site.run(planRename, at('old/soil')[0], at('new/earth')[0])).toEqual(withPages('new/earth'));
    const [folder, next] = ['new', 'next'].map((name) => original.replace(/@.*/, name));
    expect(await site.run(planRename, folder, next)).toEqual(withPages('next/earth'));
  });

  test.each([
    ['/de/soil/', '/de/new/earth/'],
    ['../soil/', '../new/earth/'],
    ['/soil/', '/new/earth/'],
  ])('a link to a page without a translation stays in its language: %s', async (before, after) => {
    const [top, link] = ['src/content/docs', (path) => page(`[a](${path})`)];
    const site = base({ ...starlight, [`${top}/soil.md`]: page(), [`${top}/de/a.md`]: link(before) });
    expect((await site.run(planRename, `${top}/soil.md`, `${top}/new/earth.md`))[`${top}/de/a.md`]).toBe(link(after));
  });

  test('one whose new path is taken stays, and is named', async () => {
    const site = base({
      ...languages(''),
      'content/a.md': page(),
      'content/a.de.md': page(),
      'content/b.de.md': page(),
    });
    const { moves, notices } = await site.plan(planRename, 'content/a.md', 'content/b.md');
    expect(moves).toHaveLength(1);
    expect(notices).toEqual([expect.stringContaining('content/a.de.md was not moved, since content/b.de.md exists')]);
  });

  test('but a translation moves alone', async () => {
    const site = base({ ...languages(''), 'content/a.md': page(), 'content/a.de.md': page() });
    expect((await site.plan(planRename, 'content/a.de.md', 'content/b.de.md')).moves).toHaveLength(1);
  });
});

test('Starlight shows the title of an extracted page once, even if its source has a top heading', async () => {
  const site = base({ ...STARLIGHT, 'src/content/docs/a.md': page('# Soil\n\n## Clay\n\nHeavy.') });
  expect((await site.run(planExtract, 'src/content/docs/a.md#clay'))['src/content/docs/clay.md']).toBe(
    '---\ntitle: Clay\n---\n\nHeavy.\n',
  );
});

test.each(['Why prune?', 'why-prune'])('an AsciiDoc heading goes by its title too: %s', async (name) => {
  const site = base({ 'a.adoc': '= A\n\nSee <<_why_prune>>.\n\n== Why prune?\n' });
  expect((await site.run(planRename, `a.adoc#${name}`, '#Cutting'))['a.adoc']).toBe(
    '= A\n\nSee <<_cutting>>.\n\n== Cutting\n',
  );
});

test("other sites' addresses are no mentions", async () => {
  const own = ['https://orchard.example/guide/soil/', 'https://github.com/me/orchard/blob/main/content/guide/soil.md'];
  const others = ['https://tea.example/guide/soil/', 'https://github.com/you/tea/blob/main/content/guide/soil.md'];
  const site = base({
    ...HUGO,
    '.git/config': '[remote "origin"]\n\turl = git@github.com:me/orchard.git\n',
    'content/guide/soil.md': page(),
    'notes.txt': [...own, ...others].join('\n'),
  });
  const { stillMentioned } = await site.plan(planRename, 'content/guide/soil.md', 'content/earth.md');
  expect(stillMentioned.map(({ text }) => text)).toEqual(own);
});

test('a layout that picks pages by the name of their folder mentions it', async () => {
  const site = base({
    ...JEKYLL,
    'docs/tour/a.md': page(),
    '_includes/steps.html': "{% if doc.url contains '/tour/' %}",
    'server.py': "get('/tour/')",
  });
  const { stillMentioned } = await site.plan(planRename, 'docs/tour', 'docs/walk');
  expect(stillMentioned).toMatchObject([{ path: '_includes/steps.html', text: '/tour/' }]);
});
