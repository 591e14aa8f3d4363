import { planExtract, planInline, planNewNote, planRename } from '@kblint/refactor';
import { describe, expect, test } from 'vitest';
import { base } from '../../../test/support/refactor.ts';

const SOIL = '# Soil\n\n## Clay\n\nHeavy.\n';
const TITLED = '---\ntitle: Soil\n---\n\n## Clay\n\nHeavy.\n';
const HUGO = { 'hugo.toml': 'baseURL = "https://example.org/"\n' };
/** The theme is not here, and may or may not rewrite links. */
const THEMED = { 'hugo.toml': 'theme = "meadow"\n' };
const ANTORA = { 'antora.yml': 'name: demo\nstart_page: soil.adoc\nnav:\n- modules/ROOT/nav.adoc\n' };
const DOCUSAURUS = {
  'docusaurus.config.js': "module.exports = { presets: [['classic', { docs: { sidebarPath: 'sidebars.js' } }]] };",
};

describe('navigation', () => {
  // The navigation file with «what the new page adds», the source page, and the other files.
  test.each([
    [
      'mkdocs.yml',
      'nav:\n  - Earth:\n      - Soil: soil.md # rich\n«      - Clay: clay.md\n»  - https://a.org\n',
      'docs/soil.md',
    ],
    ['mkdocs.yml', "site_name: Bob's\nnav:\n- soil.md\n«- clay.md\n»theme: readthedocs\n", 'docs/soil.md'],
    ['mkdocs.yml', 'nav: [soil.md«, clay.md»]\n', 'docs/soil.md'],
    ['zensical.toml', '[project]\nnav = [\n  { "Soil" = "soil.md" },\n«  { Clay = "clay.md" },\n»]\n', 'docs/soil.md'],
    [
      'sidebars.js',
      "module.exports = {\n  docs: [\n    'soil', // rich\n«    'clay',\n»  ],\n};\n",
      'docs/soil.md',
      DOCUSAURUS,
    ],
    ['docs.json', '{ "navigation": { "pages": [\n  "soil"«,\n  "clay"»\n] } }\n', 'soil.md'],
    [
      'content/docs/meta.json',
      '{ "pages": ["soil", «"clay", »"..."] }\n',
      'content/docs/soil.md',
      { 'source.config.ts': '' },
    ],
    [
      'content/_meta.js',
      "export default {\n  soil: 'Soil',\n«  clay: 'Clay',\n»};\n",
      'content/soil.md',
      { 'next.config.mjs': "import n from 'nextra';" },
    ],
    ['toc.yml', '- name: Soil\n  href: soil.md\n«- name: Clay\n  href: clay.md\n»', 'soil.md', { 'docfx.json': '{}' }],
    ['_toc.yml', 'root: index\nchapters:\n- file: soil\n«- file: clay\n»', 'soil.md', { 'index.md': '' }],
    [
      'index.md',
      '```{toctree}\nThe soil <soil>\n«clay\n»```\n',
      'soil.md',
      { 'conf.py': 'extensions = ["myst_parser"]' },
    ],
    [
      'SUMMARY.md',
      '* [Soil](soil.md)\n  * [Web](https://a.org)\n«* [Clay](clay.md)\n»',
      'soil.md',
      { '.gitbook.yaml': '' },
    ],
    [
      '_sidebar.md',
      '- [Soil](/soil)\n«- [Clay](/clay)\n»',
      'soil.md',
      { 'index.html': '<script>$docsify = {}</script>' },
    ],
    [
      '.vitepress/config.js',
      "export default { themeConfig: { nav: [{ link: '/soil' }], sidebar: [{ link: '/soil' }«, { text: 'Clay', link: '/clay' }»] } };",
      'soil.md',
    ],
    [
      'astro.config.mjs',
      "import s from '@astrojs/starlight';\ns({ sidebar: [{ slug: 'soil' }«, 'clay'»] });",
      'src/content/docs/soil.md',
    ],
    [
      'hugo.toml',
      '[[menu.main]]\n  name = "Soil"\n  pageRef = "/soil"\n  weight = 2\n\n«[[menu.main]]\n  name = "Clay"\n  pageRef = "/clay"\n  weight = 2\n\n»[params]\n',
      'content/soil.md',
    ],
  ])('%s: %j', async (name, marked, source, others = {}) => {
    const files = { ...others, [name]: marked.replace(/«[^»]*»/, ''), [source]: SOIL };
    const joined = marked.replace(/[«»]/g, '');
    const site = base(files);
    expect((await site.run(planExtract, `${source}#clay`))[name]).toBe(joined);
    expect(await site.findings()).toEqual([]);
    expect(await site.run(planInline, source.replace('soil', 'clay'))).toEqual(files);
  });

  test.each([
    ['mkdocs.yml', 'nav:\n  - index.md\n«  - Earth:\n    - Soil: soil.md\n»', 'docs/'],
    ['toc.yml', '- «href: soil.md\n  »name: Soil\n  items:\n  - href: index.md\n', '', { 'docfx.json': '{}' }],
    [
      'sidebars.js',
      "module.exports = { docs: [{ type: 'category', «link: { type: 'doc', id: 'soil' }, »items: ['index'] }] };",
      'docs/',
      DOCUSAURUS,
    ],
    ['src/SUMMARY.md', '«- [Soil](soil.md)\n    »- [Home](index.md)\n', 'src/', { 'book.toml': '' }],
    ['src/SUMMARY.md', '«[Soil](soil.md)\n»\n- [Home](index.md)\n', 'src/', { 'book.toml': '' }],
  ])(
    'inline leaves no empty group, and keeps what an entry holds: %s %#',
    async (name, marked, folder, others = {}) => {
      const pages = { [`${folder}index.md`]: '# Home\n\n[Soil](soil.md)\n', [`${folder}soil.md`]: '# Soil\n' };
      const after = await base({ ...others, ...pages, [name]: marked.replace(/[«»]/g, '') }).run(
        planInline,
        `${folder}soil.md`,
      );
      expect(after[name]).toBe(marked.replace(/«[^»]*»/, ''));
    },
  );

  test("a page that moves goes from its folder's list to the next one's", async () => {
    const pages = Object.fromEntries(['a/one', 'a/soil', 'b/two'].map((name) => [`content/docs/${name}.mdx`, '# A\n']));
    const lists = (a, b) => ({
      'content/docs/a/meta.json': `{"pages": [${a}]}`,
      'content/docs/b/meta.json': `{"pages": [${b}]}`,
    });
    const site = base({ 'source.config.ts': '', ...pages, ...lists('"one", "soil"', '"two"') });
    const after = await site.run(planRename, 'content/docs/a/soil.mdx', 'content/docs/b');
    expect(after).toMatchObject(lists('"one"', '"two", "soil"'));
  });

  test('a refusal counts each entry once, however its new spelling would be read', async () => {
    const site = base({ 'mkdocs.yml': 'nav: [{A: a.md}, a.md]\n', 'docs/a.md': '# A\n' });
    await expect(site.run(planRename, 'docs/a.md', 'docs/b,c.md')).rejects.toThrow('would break 2 links');
  });

  test('several pages join in their order, with their titles as text', async () => {
    const site = base({ 'mkdocs.yml': 'nav:\n  - Soil: soil.md\n', 'docs/soil.md': '# Soil\n\n## A: b\n\n## No\n' });
    const after = await site.run(planExtract, 'docs/soil.md', { all: true });
    expect(after['mkdocs.yml']).toBe("nav:\n  - Soil: soil.md\n  - 'A: b': a-b.md\n  - 'No': no.md\n");
  });

  test("Antora's descriptor and navigation follow", async () => {
    const pages = { 'modules/ROOT/pages/soil.adoc': '= Soil\n', 'modules/ROOT/nav.adoc': '* xref:soil.adoc[]\n' };
    const site = base({ ...ANTORA, ...pages });
    await site.run(planRename, 'modules/ROOT/nav.adoc', 'modules/ROOT/menu.adoc');
    await site.run(planRename, 'modules/ROOT/pages/soil.adoc', 'modules/ROOT/pages/earth.adoc');
    expect(await site.run(planNewNote, 'Clay')).toMatchObject({
      'antora.yml': 'name: demo\nstart_page: earth.adoc\nnav:\n- modules/ROOT/menu.adoc\n',
      'modules/ROOT/menu.adoc': '* xref:earth.adoc[]\n* xref:clay.adoc[Clay]\n',
      'modules/ROOT/pages/clay.adoc': '= Clay\n',
    });
  });

  test("Obsidian's canvases and bases follow", async () => {
    const canvas = (path, name, part) =>
      `{"nodes":[{"type":"file","file":"${path}","subpath":"#${part}"},{"type":"text","text":"See\\n[[${name}|it]] [[Later]]"}]}`;
    const vault = base({
      '.obsidian/app.json': '',
      'Soil.md': SOIL,
      'x/B.canvas': canvas('Soil.md', 'Soil', 'Clay'),
      'T.base': 'filters: a.contains(link("Soil"))\n',
    });
    await vault.run(planRename, 'Soil.md#Clay', '#Wet clay');
    expect(await vault.run(planRename, 'Soil.md', "y/Über's.md")).toMatchObject({
      'x/B.canvas': canvas("y/Über's.md", "Über's", 'Wet clay'),
      'T.base': 'filters: a.contains(link("Über\'s"))\n',
    });
    expect(await vault.findings()).toEqual([]);
  });

  test('a card shows the note that took in its own', async () => {
    const vault = base({
      '.obsidian/app.json': '',
      'Soil.md': SOIL,
      'A.md': '[[Soil]]\n',
      'B.canvas': '{"file":"Soil.md"}',
    });
    expect((await vault.run(planInline, 'Soil.md'))['B.canvas']).toBe('{"file":"A.md"}');
  });
});

describe('a new page', () => {
  test('takes the title that its heading was, and links to that heading follow', async () => {
    const soil =
      '---\ntitle: Soil\nweight: 2\ndate: 2020-01-02\ntags: [a]\n---\n\nSee [it](#clay).\n\n## Clay\n\nLike [sand](#sand).\n\n### Wet\n\n## Sand\n';
    const site = base({
      ...HUGO,
      'content/soil.md': soil,
      'content/b.md': '[a](/soil/#clay) [b](/soil/#wet) [c](/soil/)\n',
    });
    expect(await site.run(planExtract, 'content/soil.md#clay')).toMatchObject({
      'content/soil.md':
        '---\ntitle: Soil\nweight: 2\ndate: 2020-01-02\ntags: [a]\n---\n\nSee [it](/clay/).\n\n## Clay\n\n[Clay](/clay/)\n\n## Sand\n',
      'content/clay.md': '---\ntitle: Clay\nweight: 2\ndate: 2020-01-02\n---\n\nLike [sand](/soil/#sand).\n\n## Wet\n',
      'content/b.md': '[a](/clay/) [b](/clay/#wet) [c](/soil/)\n',
    });
    expect(await site.run(planInline, 'content/clay.md')).toMatchObject({
      'content/soil.md': soil,
      'content/b.md': '[a](/soil/#clay) [b](/soil/#wet) [c](/soil/)\n',
    });
  });

  test.each([
    [HUGO, 'content/soil.md', 'content/clay.md', '{{< relref "/clay.md" >}}'],
    [HUGO, 'content/a/soil/index.md', 'content/a/clay.md', '{{< relref "/a/clay.md" >}}'],
    [
      { ...HUGO, 'content/b.md': '[a]({{% ref "soil" %}})\n' },
      'content/soil.md',
      'content/clay.md',
      '{{% ref "clay" %}}',
    ],
    [
      { ...THEMED, 'content/b.md': '[a](soil.md)\n' },
      'content/soil.md',
      'content/clay.md',
      '{{< relref "/clay.md" >}}',
    ],
    [{ ...THEMED, 'content/_index.md': '[a](soil/)\n' }, 'content/soil.md', 'content/clay.md', '../clay/'],
    [{ '_config.yml': '' }, 'soil.md', 'clay.md', "{{ '/clay.html' | relative_url }}"],
    [
      { '_config.yml': '', 'b.md': '---\n---\n[a]({{ site.baseurl }}{% link soil.md %})\n' },
      'soil.md',
      'clay.md',
      '{{ site.baseurl }}{% link clay.md %}',
    ],
    [
      { '_config.yml': '' },
      '_posts/2020-01-02-soil.md',
      '_posts/2020-01-02-clay.md',
      "{{ '/2020/01/02/clay.html' | relative_url }}",
    ],
    [{ 'zola.toml': '' }, 'content/soil.md', 'content/clay.md', '@/clay.md'],
    [
      { 'astro.config.mjs': "import '@astrojs/starlight';" },
      'src/content/docs/a/soil.md',
      'src/content/docs/a/clay.md',
      '/a/clay/',
    ],
    [{ 'docs.json': '{"$schema":"mintlify"}', 'clay/index.mdx': '' }, 'soil.mdx', 'clay-1.mdx', '/clay-1'],
  ])('lies where the host builds it, and is linked in its style: %#', async (host, source, target, destination) => {
    expect(await base({ ...host, [source]: TITLED }).run(planExtract, `${source}#clay`)).toMatchObject({
      [source]: TITLED.replace('Heavy.', `[Clay](${destination})`),
      [target]: '---\ntitle: Clay\n---\n\nHeavy.\n',
    });
  });

  test.each([
    [HUGO, { 'content/clay.md': '---\ntitle: Clay\n---\n\nHeavy.\n' }],
    [{ 'zola.toml': '' }, { 'content/clay.md': '+++\ntitle = "Clay"\n+++\n\nHeavy.\n' }],
    [
      { '_config.yml': '', 'a.md': '---\nlayout: page\nnav_order: 1\n---\n# A\n' },
      { 'clay.md': '---\ntitle: Clay\nlayout: page\n---\n\n# Clay\n\nHeavy.\n' },
    ],
    [
      { 'mkdocs.yml': 'nav:\n  - a.md\n', 'docs/a.md': '# A\n' },
      { 'mkdocs.yml': 'nav:\n  - a.md\n  - clay.md\n', 'docs/clay.md': '# Clay\n\nHeavy.\n' },
    ],
    [
      { 'book.toml': '', 'src/SUMMARY.md': '- [A](a.md)\n', 'src/a.md': '# A\n' },
      { 'src/SUMMARY.md': '- [A](a.md)\n- [Clay](clay.md)\n', 'src/clay.md': '# Clay\n\nHeavy.\n' },
    ],
  ])('from "new" lies among the pages: %#', async (files, changed) =>
    expect(await base(files).run(planNewNote, 'Clay', { content: 'Heavy.' })).toEqual({ ...files, ...changed }),
  );

  test('gets a notice if it will not be built', async () => {
    const plan = await base({ 'book.toml': '', 'src/SUMMARY.md': '' }).plan(planNewNote, 'Clay');
    expect(plan.notices).toEqual([expect.stringContaining('will not build src/clay.md')]);
  });

  test('so does a page that is moved out of the site', async () => {
    const plan = await base({ ...HUGO, 'content/a.md': '' }).plan(planRename, 'content/a.md', 'a.md');
    expect(plan.notices).toEqual([expect.stringContaining('will not build a.md')]);
  });

  test('a draft is not inlined into a page that is published', async () => {
    const site = base({
      'hugo.toml': 'buildDrafts = true\n',
      'content/a.md': '[Clay](/clay/)\n',
      'content/clay.md': '---\ntitle: Clay\ndraft: true\n---\n',
    });
    await expect(site.plan(planInline, 'content/clay.md')).rejects.toThrow('front matter');
  });
});

describe('--redirect', () => {
  const REDIRECT = { redirect: true };
  // The file that holds the redirect, with «what is added», the page, and the other files. `@` stands for the page.
  test.each([
    ['@', '---\ntitle: Soil\n«aliases:\n  - /soil/\n»---\n', 'content/soil.md', HUGO],
    ['@', '+++\naliases = ["/a/"«, "/soil/"»]\n[extra]\n+++\n', 'content/soil.md', { 'zola.toml': '' }],
    ['@', '+++\ntitle = "Soil"\n«aliases = ["/soil/"]\n»[params]\n+++\n', 'content/soil.md', HUGO],
    [
      '@',
      '---\nredirect_from:\n- /a\n«- /soil.html\n»---\n',
      'soil.md',
      { '_config.yml': 'plugins: [jekyll-redirect-from]\n' },
    ],
    [
      '@',
      '= Soil\n«:page-aliases: soil.adoc\n»\nText.\n',
      'modules/ROOT/pages/soil.adoc',
      { 'antora.yml': 'name: a\n' },
    ],
    [
      'mkdocs.yml',
      'plugins:\n  - redirects:\n      redirect_maps:\n        a.md: https://a.org\n«        soil.md: earth.md\n»',
      'docs/soil.md',
    ],
    ['book.toml', '[output.html.redirect]\n«"/soil.html" = "earth.html"\n»', 'src/soil.md'],
    ['.gitbook.yaml', 'redirects:\n  a: https://a.org\n«  soil: earth.md\n»', 'soil.md'],
    [
      'docs.json',
      '{ "$schema": "mintlify", "redirects": [{ "source": "/a" }«, { "source": "/soil", "destination": "/earth" }»] }',
      'soil.mdx',
    ],
  ])('%s: %j', async (name, marked, page, others = {}) => {
    const moved = page.replace('soil', 'earth');
    const files = { ...others, [page]: '', [name.replace('@', page)]: marked.replace(/«[^»]*»/, '') };
    const site = base(files);
    expect(await site.plan(planRename, page, moved, REDIRECT)).toMatchObject({ notices: [], stillMentioned: [] });
    expect((await site.run(planRename, page, moved, REDIRECT))[name.replace('@', moved)]).toBe(
      marked.replace(/[«»]/g, ''),
    );
    // Back at its old URL, the page must not be redirected.
    expect(await site.run(planRename, moved, page)).toEqual(files);
  });

  test.each([
    [
      { 'book.toml': '[book]\n', 'src/a/soil.md': '' },
      'src/a/soil.md',
      'book.toml',
      '[book]\n\n[output.html.redirect]\n"/a/soil.html" = "../a/earth.html"\n',
    ],
    [
      { ...HUGO, 'content/soil.md': '---\naliases: /a/\n---\n' },
      'content/soil.md',
      'content/earth.md',
      '---\naliases:\n  - /a/\n  - /soil/\n---\n',
    ],
    [
      { ...DOCUSAURUS, 'docs/soil.md': '', 'static/_redirects': '/* /404 404\n' },
      'docs/soil.md',
      'static/_redirects',
      '/docs/soil /docs/earth 301\n/* /404 404\n',
    ],
  ])('makes its list, or uses that of the hosting service: %#', async (files, page, name, text) =>
    expect((await base(files).run(planRename, page, page.replace('soil', 'earth'), REDIRECT))[name]).toBe(text),
  );

  test('links are rewritten all the same, and an inlined page leads to its heir', async () => {
    const site = base({
      ...HUGO,
      'content/a.md': '---\ntitle: A\n---\n\n[Soil](/soil/)\n',
      'content/soil.md': '# Soil\n',
    });
    expect((await site.run(planRename, 'content/soil.md', 'content/earth.md', REDIRECT))['content/a.md']).toContain(
      '(/earth/)',
    );
    const after = await site.run(planInline, 'content/earth.md', { ...REDIRECT, force: true });
    expect(after['content/a.md']).toBe('---\ntitle: A\naliases:\n  - /earth/\n---\n\n# Soil\n');
  });

  test.each([
    [DOCUSAURUS, "{ from: '/docs/soil', to: '/docs/earth' }"],
    [{ 'mkdocs.yml': '' }, '"soil.md: earth.md"'],
    [{ '_config.yml': '' }, 'jekyll-redirect-from'],
    [{}, 'no URL to redirect'],
  ])('says what to add: %#', async (host, advice) => {
    const plan = await base({ ...host, 'docs/soil.md': '' }).plan(
      planRename,
      'docs/soil.md',
      'docs/earth.md',
      REDIRECT,
    );
    expect(plan.notices).toEqual([expect.stringContaining(advice)]);
  });
});

describe('still mentioned', () => {
  const mentions = async (files, ...args) =>
    (await base({ '.git/HEAD': '', ...files }).plan(...args)).stillMentioned.map(
      ({ path, line, text }) => `${path}:${line} ${text}`,
    );

  test('names each place with the old path, URL or id', async () => {
    const files = {
      'docusaurus.config.js': '',
      'docs/a/soil.md': '',
      'docs/b.md': '[a/soil.md](a/soil.md)\n\n`docs/a/soil.md`, and soil.\n',
      'sidebars.js': "module.exports = ['a/soil'];\n",
      'src/main.c': '// https://tea.org/docs/a/soil#x\n// https://github.com/a/b/blob/main/docs/a/soil.md.\n',
      '.github/CODEOWNERS': '/docs/a/soil.md @a\n',
      '.kblintignore': 'old\n',
      'old/c.md': '[a](../docs/a/soil.md)\n',
    };
    expect(await mentions(files, planRename, 'docs/a/soil.md', 'docs/earth.md')).toEqual([
      '.github/CODEOWNERS:1 /docs/a/soil.md',
      'docs/b.md:1 a/soil.md',
      'docs/b.md:3 docs/a/soil.md',
      'old/c.md:1 ../docs/a/soil.md',
      'sidebars.js:1 a/soil',
      'src/main.c:1 https://tea.org/docs/a/soil#x',
      'src/main.c:2 https://github.com/a/b/blob/main/docs/a/soil.md',
    ]);
  });

  test('passes over namesakes, longer names and what git ignores', async () => {
    const files = {
      'a/soil.md': '',
      'b/a/soil.md': '',
      'notes.txt':
        'b/a/soil.md a/soil.mdx a/topsoil.md a/soil.md.bak a/soil/x soil @soil /soil soil/ https://x.org/soil\n',
      '.gitignore': 'out\n',
      'out/x.html': 'a/soil.md',
    };
    expect(await mentions(files, planRename, 'a/soil.md', 'earth.md')).toEqual([]);
  });

  test('names a path that moved text no longer reaches', async () => {
    const files = { ...HUGO, 'content/a/index.md': '## Clay\n\n{{< code "x.go" "y.go" >}}\n', 'content/a/x.go': '' };
    expect(await mentions(files, planExtract, 'content/a/index.md#clay')).toEqual(['content/clay.md:7 x.go']);
  });

  test('knows folders, wiki names, spaces and headings', async () => {
    const files = {
      'my docs/a b.md': '# A\n\n## Clay\n',
      'c.md': '[[a b]]\n',
      Makefile: 'my docs/*.md\nmy%20docs/a%20b.md#clay\n',
    };
    expect(await mentions(files, planRename, 'my docs', 'x')).toEqual([
      'Makefile:1 my docs/',
      'Makefile:2 my%20docs/a%20b.md#clay',
    ]);
    expect(await mentions(files, planRename, 'my docs/a b.md', 'x.md')).toContain('c.md:1 a b');
    expect(await mentions(files, planExtract, 'my docs/a b.md#clay')).toEqual(['Makefile:2 my%20docs/a%20b.md#clay']);
  });
});

test('a tag on a page follows the post that it names', async () => {
  const site = base({
    '_config.yml': 'source_dir: source\n',
    'source/_posts/soil.md': TITLED,
    'source/index.md': '{% post_link soil The ground %}\n',
  });
  const files = await site.run(planRename, 'source/_posts/soil.md', 'source/_posts/earth.md');
  expect(files['source/index.md']).toBe('{% post_link earth The ground %}\n');
});
