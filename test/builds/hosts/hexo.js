const npm = { hexo: '7.3.0', 'hexo-renderer-marked': '7.0.1', 'hexo-renderer-ejs': '2.0.0' };

const config = (text = '', path = '') => ({
  '_config.yml': `title: Orchard\nurl: https://orchard.example/${path}\ntheme: bare\npublic_dir: ../out\n${text}`,
});

const post = (urls, links = []) => ({ '_posts/harvest.md': { head: ['date: 2020-09-15 12:00:00'], urls, links } });

export default {
  generator: 'Hexo',
  npm,
  env: { TZ: 'UTC' },
  commands: () => [['hexo', 'generate', '--bail']],
  shared: {
    pages: 'source',
    files: {
      'package.json': `${JSON.stringify({ hexo: { version: npm.hexo }, dependencies: npm })}\n`,
      'themes/bare/layout/page.ejs': '<main><%- page.content %></main>\n',
      'themes/bare/layout/post.ejs': '<main><%- page.content %></main>\n',
    },
    // A `post_link` tag that names no post stops the build, so there is none here.
    links: ['{% post_link harvest TEXT %}', '[TEXT]({% post_path harvest %})', '[TEXT]({% post_path sowing %})'],
    morePages: post(['2020/09/15/harvest', '2020/09/16/harvest']),
  },
  sites: [
    { name: 'plain', files: config() },
    { name: 'base', base: '/orchard/', files: config('', 'orchard') },
    {
      name: 'asset-folders',
      files: {
        ...config('permalink: posts/:title/\npost_asset_folder: true\nmarked: {postAsset: true}\n'),
        'source/_posts/harvest/basket.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>\n',
      },
      morePages: post(
        ['posts/harvest', '2020/09/15/harvest'],
        ['basket.svg', 'harvest/basket.svg', '/posts/harvest/basket.svg', 'crate.svg'].map((to) => `![TEXT](${to})`),
      ),
    },
    { name: 'lower-case-ids', files: config('marked: {modifyAnchors: 1, prependRoot: false}\n') },
  ],
  known: [
    {
      difference: 'missed',
      links: /\(\{% post_path harvest/,
      reason: "The tag names a post, but the renderer garbles a tag that stands as a link's destination.",
    },
  ],
};
