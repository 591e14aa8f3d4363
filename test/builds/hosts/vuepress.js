const npm = { vuepress: '2.0.0-rc.24', '@vuepress/bundler-vite': '2.0.0-rc.24', vue: '3.5.22' };

const config = (text = '') => ({
  'docs/.vuepress/config.js': `import { viteBundler } from '@vuepress/bundler-vite';

export default { bundler: viteBundler(), theme: { name: 'bare' }, ${text} };
`,
});

export default {
  generator: 'VuePress',
  npm,
  commands: (out) => [['vuepress', 'build', 'docs', '--dest', out]],
  shared: {
    pages: 'docs',
    index: 'README',
    assets: 'docs/.vuepress/public',
    // An image that is missing stops the build.
    images: ['img/saw.png', './img/saw.png', '../guide/img/saw.png', '/pictures/ladder.png'],
    files: {
      'package.json': `${JSON.stringify({ type: 'module', devDependencies: npm })}\n`,
      'docs/.vuepress/client.js': `import { h } from 'vue';
import { Content } from 'vuepress/client';

export default { layouts: { Layout: () => h(Content), NotFound: () => h('p') } };
`,
    },
  },
  sites: [
    { name: 'plain', files: config(), morePages: { 'tools/index.md': {} } },
    { name: 'base', base: '/orchard/', files: config("base: '/orchard/'") },
    {
      name: 'permalinks',
      files: config("pagePatterns: ['**/*.md', '!private', '!.vuepress']"),
      morePages: {
        'notes/two.md': { head: ['permalink: /second/'], urls: ['second'] },
        'private/plan.md': { isLeftOut: true },
      },
    },
  ],
  known: [
    {
      difference: 'missed',
      links: /\]\(#\d/,
      reason: 'The router puts `_` before a digit only in a link to another page, and kblint does so in any link.',
    },
    {
      sites: ['base'],
      difference: 'unchecked',
      links: /\((?:\.\.\/)+(?:notes\/)?(?:README\.html)?\)/,
      reason: 'The router puts the base back in front of a URL that climbs above it.',
    },
    {
      sites: ['permalinks'],
      difference: 'missed',
      links: /notes\/two\)/,
      reason: 'Only the router sends the usual URL on to a permalink, and a link without an ending does not pass it.',
    },
  ],
};
