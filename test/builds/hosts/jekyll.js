const PAGES_PLUGINS = [
  'relative-links',
  'optional-front-matter',
  'readme-index',
  'default-layout',
  'titles-from-headings',
  'redirect-from',
].map((name) => `jekyll-${name}`);

const config = (text = '', plugins = []) => ({
  Gemfile: ['jekyll', ...plugins].map((name) => `gem "${name}"\n`).join(''),
  '_config.yml': `url: https://orchard.example
plugins: [${plugins.join(', ')}]
defaults:
  - scope: {path: ""}
    values: {layout: default}
${text}`,
});

const PATHS = ['/guide/feeding.html', '/guide/feeding/', '/guide/feeding.md', '/guide/grafting.html'];

export default {
  generator: 'Jekyll',
  debian: ['jekyll', 'ruby-kramdown', 'ruby-jekyll-commonmark', ...PAGES_PLUGINS.map((name) => `ruby-${name}`)],
  // Debian's gems are used as they are, and `_config.yml` names each plugin that the Gemfile does.
  env: { JEKYLL_NO_BUNDLER_REQUIRE: 'true' },
  commands: (out) => [['jekyll', 'build', '--quiet', '--disable-disk-cache', '--destination', out]],
  shared: {
    files: { '_layouts/default.html': '<main>{{ content }}</main>\n' },
    // A `link` tag that names no file stops the build, so there is none here.
    links: [
      ...PATHS.flatMap((to) => [`[TEXT]({{ site.baseurl }}${to})`, `[TEXT]({{ '${to}' | relative_url }})`]),
      ...['', '#winter-care', '#summer-care'].map((id) => `[TEXT]({% link guide/feeding.md %}${id})`),
    ],
  },
  sites: [
    { name: 'plain', files: config() },
    { name: 'pretty', files: config('permalink: pretty\n') },
    { name: 'base', base: '/orchard/', files: config('baseurl: /orchard\n') },
    { name: 'relative-links', files: config('permalink: pretty\n', ['jekyll-relative-links']) },
    {
      name: 'pages-plugins',
      base: '/orchard/',
      files: {
        ...config('baseurl: /orchard\n', PAGES_PLUGINS),
        'tools/README.md': '# Tools\n\nSee [TEXT](saws.md).\n\nSee [TEXT](saws.html).\n',
        'tools/saws.md': '# Saws\n\nSee [TEXT](README.md).\n\nSee [TEXT](./).\n\nSee [TEXT](README.html).\n',
      },
      morePages: { 'notes/new.md': { head: ['redirect_from: /old/'], urls: ['old'] } },
    },
    {
      name: 'collections',
      files: config(`exclude: [private]
collections:
  recipes: {output: true, permalink: "/cook/:name/"}
  people: {output: false}
`),
      morePages: {
        '_recipes/pie.md': { urls: ['cook/pie', 'recipes/pie'] },
        '_people/keeper.md': { urls: ['people/keeper'], isLeftOut: true },
        'private/plan.md': { isLeftOut: true },
      },
    },
    {
      name: 'permalinks',
      files: config('permalink: /blog/:year/:title/\n'),
      morePages: {
        '_posts/2020-09-15-harvest.md': { urls: ['blog/2020/harvest', 'blog/2021/harvest', '2020/09/15/harvest'] },
        'notes/two.md': { head: ['permalink: /second/', 'redirect_from: /old/'], urls: ['second', 'old'] },
        'notes/draft.md': { head: ['published: false'], isLeftOut: true },
      },
    },
    {
      name: 'no-front-matter',
      files: { ...config(), 'tools/README.md': '# Tools\n', 'tools/saws.md': '# Saws\n' },
      links: ['', 'README.md', 'saws.md', 'saws.html'].map((to) => `[TEXT](../tools/${to})`),
    },
    { name: 'kramdown-input', files: config('kramdown:\n  input: kramdown\n') },
    {
      name: 'commonmark',
      files: config('markdown: CommonMark\ncommonmark:\n  options: [UNSAFE]\n', ['jekyll-commonmark']),
    },
  ],
  known: [],
};
