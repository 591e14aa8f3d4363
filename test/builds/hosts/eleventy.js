const ANCHORS = "import anchor from 'markdown-it-anchor';";

const config = ({ imports = '', body = '', settings = '' }) => ({
  'eleventy.config.mjs': `${imports}

export default function (config) {
  config.addPassthroughCopy('src/guide/img');
  config.addPassthroughCopy({ public: '/' });
  ${body}
  return { dir: { input: 'src' }, ${settings} };
}
`,
});

const withPlugins = (names, settings) =>
  config({
    imports: `import { ${names.join(', ')} } from '@11ty/eleventy';`,
    body: names.map((name) => `config.addPlugin(${name});`).join('\n  '),
    settings,
  });

export default {
  generator: 'Eleventy',
  npm: { '@11ty/eleventy': '3.1.2', 'markdown-it-anchor': '9.2.0' },
  commands: (out) => [['eleventy', '--quiet', `--output=${out}`]],
  shared: {
    pages: 'src',
    assets: 'public',
    files: { 'package.json': '{ "devDependencies": { "@11ty/eleventy": "3.1.2" } }\n' },
    links: ['/guide/feeding/', '/guide/grafting/'].map((to) => `[TEXT]({{ '${to}' | url }})`),
  },
  sites: [
    { name: 'plain', files: config({}) },
    {
      name: 'anchors',
      files: config({ imports: ANCHORS, body: "config.amendLibrary('md', (md) => md.use(anchor));" }),
    },
    { name: 'id-attribute', files: withPlugins(['IdAttributePlugin']) },
    { name: 'input-path', files: withPlugins(['InputPathToUrlTransformPlugin', 'IdAttributePlugin']) },
    { name: 'path-prefix', base: '/orchard/', files: config({ settings: "pathPrefix: '/orchard/'" }) },
    { name: 'html-base', base: '/orchard/', files: withPlugins(['HtmlBasePlugin'], "pathPrefix: '/orchard/'") },
    {
      name: 'copied-globs',
      files: config({ body: "config.addPassthroughCopy('src/**/*.png');" }),
    },
    {
      name: 'permalinks',
      files: { ...config({}), '.eleventyignore': 'src/private\n' },
      morePages: {
        'notes/two.md': { head: ['permalink: /second/'], urls: ['second'] },
        'notes/draft.md': { head: ['permalink: false'], isLeftOut: true },
        'private/plan.md': { isLeftOut: true },
        'notes/2020-09-15-harvest.md': { urls: ['notes/harvest'] },
        'tools/tools.md': { urls: ['tools'] },
      },
    },
  ],
  known: [
    {
      difference: 'missed',
      links: /feeding\/' \| url/,
      sites: ['html-base'],
      reason: 'The filter and the plugin each add the prefix, and kblint adds it once.',
    },
  ],
};
