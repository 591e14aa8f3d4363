import { crawlDocsify } from '../crawl-docsify.js';

const config = (settings) => ({
  'docs/index.html': `<!doctype html>
<meta charset="utf-8">
<div id="app"></div>
<script>window.$docsify = { ${settings} };</script>
<script src="docsify@4/docsify.js"></script>
`,
});

const ROUTES = [
  '#/guide/feeding',
  '#/guide/grafting',
  '/guide/feeding?id=winter-care',
  '/guide/feeding?id=summer-care',
].concat(['#/guide/feeding?id=winter-care', '?id=winter-care', '/old', '/older']);

export default {
  generator: 'Docsify',
  npm: { docsify: '4.13.1', 'playwright-core': '1.56.1' },
  debian: ['chromium'],
  commands: (out) => [['cp', '-r', 'docs', out]],
  crawl: crawlDocsify,
  syntax: { top: (title) => `# ${title}` },
  shared: {
    pages: 'docs',
    index: 'README',
    links: [
      ...ROUTES.map((to) => `[TEXT](${to})`),
      '<a href="#/guide/feeding">TEXT</a>',
      '<a href="#/guide/grafting">TEXT</a>',
    ],
  },
  sites: [
    { name: 'plain', files: config('') },
    { name: 'relative-paths', files: config("relativePath: true, alias: { '/old': '/guide/feeding' }") },
  ],
  known: [],
};
