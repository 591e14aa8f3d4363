import { expect, test } from 'vitest';
import { findings } from '../support/index.ts';
import { checkOn, standIn } from '../support/web.ts';

const HOME = 'https://tea.alt/shop';
const PAGE = '# Set-up\n\n## Water\n';

/** The config, the page, and its URL below the address. */
const SITES = {
  mkdocs: [{ 'mkdocs.yml': `site_name: a\nsite_url: ${HOME}/\n` }, 'docs/guide/setup.md'],
  zensical: [{ 'zensical.toml': `[project]\nsite_url = "${HOME}"\n` }, 'docs/guide/setup.md'],
  hugo: [{ 'hugo.toml': `baseURL = "${HOME}/"\n` }, 'content/guide/setup.md'],
  zola: [{ 'config.toml': `base_url = "${HOME}"\n` }, 'content/guide/setup.md'],
  jekyll: [{ '_config.yml': 'url: https://tea.alt\nbaseurl: /shop\n' }, 'guide/setup.md'],
  docusaurus: [
    { 'docusaurus.config.js': "export default { url: 'https://tea.alt', baseUrl: '/shop/', presets: ['classic'] };" },
    'docs/guide/setup.md',
    'docs/guide',
  ],
  starlight: [
    { 'astro.config.mjs': "import '@astrojs/starlight';\nexport default { site: 'https://tea.alt', base: '/shop' };" },
    'src/content/docs/guide/setup.md',
  ],
  vitepress: [
    { '.vitepress/config.js': "export default { base: '/shop/', sitemap: { hostname: 'https://tea.alt' } };" },
    'guide/setup.md',
  ],
  vuepress: [
    { '.vuepress/config.js': "export default { base: '/shop/', theme: theme({ hostname: 'https://tea.alt' }) };" },
    'guide/setup.md',
  ],
  quartz: [
    { 'quartz.config.ts': "export default { configuration: { baseUrl: 'tea.alt/shop' } };" },
    'content/guide/setup.md',
  ],
  myst: [{ 'conf.py': `extensions = ["myst_parser"]\nhtml_baseurl = "${HOME}/"\n` }, 'guide/setup.md'],
  mdbook: [
    {
      'book.toml': '[output.html]\ncname = "tea.alt"\nsite-url = "/shop/"\n',
      'src/SUMMARY.md': '- [a](guide/setup.md)\n',
    },
    'src/guide/setup.md',
  ],
  custom: [
    { '.kblintrc.json': JSON.stringify({ sites: [{ pages: 'pages', address: HOME }] }) },
    'pages/guide/setup.md',
  ],
};

async function check(files, urls, options) {
  const network = standIn();
  const result = await checkOn(network, { ...files, 'README.md': urls.map((url) => `<${url}>\n`).join('') }, options);
  return { ...result, lookups: [...new Set(network.lookups)] };
}

test.each(Object.entries(SITES))('%s', async (_, [files, page, section = 'guide']) => {
  const urls = ['setup.html#water', 'gone.html', 'setup.html#fire'].map((name) => `${HOME}/${section}/${name}`);
  const result = await check({ ...files, [page]: PAGE }, urls);
  expect(findings(result)).toEqual(['README.md:2 dead-url', 'README.md:3 dead-url']);
  expect(result.diagnostics.map(({ severity }) => severity)).toEqual(['error', 'warning']);
  expect(result).toMatchObject({ lookups: [], reasons: [], failures: [] });
});

const MKDOCS = { ...SITES.mkdocs[0], 'docs/index.md': '# A\n', 'docs/guide/setup.md': PAGE };

test('a page that the published site may have besides is unchecked', async () => {
  const paths = [
    '1.2/guide/old/',
    'latest/',
    'guide/v1/old/',
    'fr/',
    'api/Tea.html',
    'manual.pdf',
    'gone/',
    '',
    '?q=a',
  ];
  const result = await check(
    MKDOCS,
    paths.map((path) => `${HOME}/${path}`),
  );
  expect(findings(result)).toEqual(['README.md:7 dead-url']);
  expect(result.summary.external).toMatchObject({ checked: 3, unchecked: 6 });
  expect(result.lookups).toEqual([]);
});

test('so is a feed, another letter case, and what a config or the hosting service names', async () => {
  const files = {
    '.git/HEAD': '',
    _redirects: '/guide/old-* /guide/setup/\n',
    'site/mkdocs.yml': 'site_name: a\nsite_url: https://tea.alt\nextra:\n  board: /guide/board/\n',
    'site/docs/guide/setup.md': PAGE,
  };
  const names = ['feed.xml', 'Setup/', 'old-ways/', 'board/', 'older/'];
  const result = await check(
    files,
    names.map((name) => `https://tea.alt/guide/${name}`),
  );
  expect([findings(result), result.reasons.length]).toEqual([['README.md:5 dead-url'], 4]);
});

test('the rest of its host is asked', async () => {
  expect((await check(MKDOCS, ['https://tea.alt/shopping/'])).lookups).toEqual(['tea.alt']);
});

test('a file that is checked alone knows a site in another folder', async () => {
  const files = Object.fromEntries(Object.entries(MKDOCS).map(([name, text]) => [`website/${name}`, text]));
  const result = await check(files, [`${HOME}/guide/gone/`], { paths: ['README.md'] });
  expect(findings(result)).toEqual(['README.md:1 dead-url']);
});
