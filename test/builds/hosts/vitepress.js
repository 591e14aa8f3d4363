const config = (text = '') => ({
  '.vitepress/config.mjs': `export default { ignoreDeadLinks: true, ${text} };\n`,
});

export default {
  generator: 'VitePress',
  npm: { vitepress: '1.6.4' },
  commands: (out) => [['vitepress', 'build', '--outDir', out]],
  shared: {
    assets: 'public',
    // An image that is missing stops the build.
    images: ['img/saw.png', './img/saw.png', '../guide/img/saw.png', '/guide/img/saw.png', '/pictures/ladder.png'],
    links: ['[TEXT](/pictures/ladder.png)', '[TEXT](img/saw.png)'],
  },
  sites: [
    { name: 'plain', files: config(), morePages: { 'tools/README.md': {} } },
    { name: 'base', base: '/orchard/', files: config("base: '/orchard/'") },
    { name: 'clean-urls', cleanUrls: true, files: config('cleanUrls: true') },
    {
      name: 'source-folder',
      pages: 'src',
      assets: 'src/public',
      files: config("srcDir: 'src', srcExclude: ['private/**']"),
      morePages: { 'private/plan.md': { isLeftOut: true } },
    },
    {
      name: 'rewrites',
      files: config("rewrites: { 'notes/two.md': 'second.md', 'packages/:name/docs/:page': ':name/:page' }"),
      morePages: {
        'notes/two.md': { links: ['[TEXT](/second.md)'] },
        'packages/saw/docs/care.md': {
          links: ['[TEXT](/saw/care.html)', '[TEXT](./care.md)', '[TEXT](/saw/use.html)'],
        },
      },
    },
    {
      name: 'containers',
      files: {
        ...config(),
        'boxes.md': ['./guide/feeding.md', './guide/grafting.md', '/guide/feeding#summer-care']
          .map((to) => `::: tip See [TEXT](${to})\nWords.\n:::\n`)
          .join('\n'),
        'home.md': '---\nlayout: home\nhero:\n  name: Orchard\n',
      },
    },
  ],
  known: [],
};
