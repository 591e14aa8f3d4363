const npm = {
  '@docusaurus/core': '3.9.2',
  '@docusaurus/preset-classic': '3.9.2',
  react: '19.2.0',
  'react-dom': '19.2.0',
  webpack: '5.102.1',
};

const config = (settings, docs = '') => ({
  'docusaurus.config.js': `module.exports = {
  title: 'Orchard',
  url: 'https://orchard.example',
  onBrokenLinks: 'ignore',
  onBrokenAnchors: 'ignore',
  markdown: { hooks: { onBrokenMarkdownLinks: 'ignore', onBrokenMarkdownImages: 'ignore' } },
  presets: [['classic', { docs: { ${docs} }, blog: false, pages: false }]],
  ${settings}
};
`,
});

export default {
  generator: 'Docusaurus',
  npm,
  env: { NO_UPDATE_NOTIFIER: '1' },
  commands: (out) => [['docusaurus', 'build', '--no-minify', '--out-dir', out]],
  shared: {
    pages: 'docs',
    assets: 'static',
    files: { 'package.json': `${JSON.stringify({ private: true, dependencies: npm })}\n` },
    links: ['[TEXT](@site/docs/guide/feeding.md)', '[TEXT](/pictures/ladder.png)', '[TEXT](img/saw.png)'],
  },
  sites: [
    {
      name: 'plain',
      prefixes: ['/docs/'],
      // Without `trailingSlash`, the server decides what a raw relative link starts from.
      hasRawHtml: false,
      files: config("baseUrl: '/',"),
      morePages: {
        'notes/two.md': { head: ['slug: /second'], urls: ['second'] },
        'notes/three.md': { head: ['id: third'], urls: ['notes/third'] },
        '01-tools/02-saws.md': { urls: ['tools/saws'] },
      },
    },
    {
      name: 'base-and-slash',
      base: '/orchard/',
      files: config("baseUrl: '/orchard/',\n  trailingSlash: true,", "routeBasePath: '/'"),
    },
    {
      name: 'no-slash',
      prefixes: ['/manual/'],
      cleanUrls: true,
      files: config("baseUrl: '/',\n  trailingSlash: false,", "routeBasePath: 'manual'"),
    },
    {
      name: 'translations',
      hasRawHtml: false,
      files: {
        ...config("baseUrl: '/',\n  i18n: { defaultLocale: 'en', locales: ['en', 'de'] },", "routeBasePath: '/'"),
        'i18n/de/docusaurus-plugin-content-docs/current/guide/trees/apple.md': [
          '# Apfel',
          '## Ernte',
          ...[
            '../feeding.md',
            '../feeding',
            'guide/feeding.md',
            '/guide/feeding.md',
            '/guide/feeding',
            '/de/guide/feeding',
          ]
            .concat(['../grafting.md', '/guide/grafting', '/guide/feeding#winter-care', '/guide/feeding#ernte'])
            .concat(['#ernte', '#winter-care', '/guide/trees/apple#ernte', '/guide/trees/apple#winter-care'])
            .map((to) => `Siehe [TEXT](${to}).`),
          '',
        ]
          .join('\n\n')
          .trimEnd(),
      },
    },
  ],
  known: [
    {
      sites: ['plain', 'translations'],
      difference: 'missed',
      links: /pruning\.md !\[TEXT\]\((?:\.\.\/)+pictures/,
      reason: 'Without `trailingSlash`, the server decides what an image that the build did not find starts from.',
    },
    {
      sites: ['base-and-slash'],
      difference: 'missed',
      links: /\[TEXT\]\((?:\/pictures\/ladder|img\/saw)\.png\)/,
      reason:
        'With `trailingSlash`, Docusaurus ends even the URL of a bundled file with a slash. The link is written rightly.',
    },
  ],
};
