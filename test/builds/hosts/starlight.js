const npm = { '@astrojs/starlight': '0.36.2', astro: '5.16.0' };

const config = (astro = '', starlight = '') => ({
  'astro.config.mjs': `import starlight from '@astrojs/starlight';

export default {
  integrations: [starlight({ title: 'Orchard', pagefind: false, ${starlight} })],
  ${astro}
};
`,
});

export default {
  generator: 'Starlight',
  npm,
  env: { ASTRO_TELEMETRY_DISABLED: '1' },
  commands: (out) => [['astro', 'build', '--outDir', out]],
  shared: {
    pages: 'src/content/docs',
    assets: 'public',
    // A relative image that is missing stops the build.
    images: ['img/saw.png', './img/saw.png', '../guide/img/saw.png', '/guide/img/saw.png'].concat([
      '/pictures/ladder.png',
      '/orchard/pictures/ladder.png',
      '/pictures/axe.png',
    ]),
    links: ['[TEXT](/pictures/ladder.png)', '[TEXT](img/saw.png)', '[TEXT](#_top)'],
    files: {
      'package.json': `${JSON.stringify({ type: 'module', dependencies: npm })}\n`,
      'src/content.config.ts': `import { defineCollection } from 'astro:content';
import { docsLoader } from '@astrojs/starlight/loaders';
import { docsSchema } from '@astrojs/starlight/schema';

export const collections = { docs: defineCollection({ loader: docsLoader(), schema: docsSchema() }) };
`,
    },
  },
  sites: [
    {
      name: 'plain',
      files: config(),
      morePages: {
        'notes/two.md': { head: ['slug: second'], urls: ['second'] },
        'notes/draft.md': { head: ['draft: true'], isLeftOut: true },
      },
    },
    { name: 'base', base: '/orchard/', files: config("base: '/orchard', trailingSlash: 'always'") },
    { name: 'file-format', cleanUrls: true, files: config("trailingSlash: 'never', build: { format: 'file' }") },
    {
      name: 'locales',
      prefixes: ['/de/'],
      files: config('', "locales: { root: { label: 'English', lang: 'en' }, de: { label: 'Deutsch' } }"),
      morePages: { 'de/guide/feeding.md': { links: ['[TEXT](../pruning/)', '[TEXT](../grafting/)'] } },
    },
    {
      name: 'plain-dashes',
      files: config("markdown: { smartypants: false }, redirects: { '/old': '/guide/feeding/' }"),
      links: ['[TEXT](/old/)', '[TEXT](/older/)'],
    },
    {
      name: 'last-hyphen',
      files: {
        ...config("experimental: { headingIdCompat: true }, build: { format: 'preserve' }"),
        'src/content/docs/dashes.md': [
          '---\ntitle: Dashes\n---',
          '## Wet --- dry',
          '## Use `--dry` -- or not',
          '## Frost--free',
          ...['wet--dry', 'wet-----dry', 'use---dry--or-not', 'use-dry--or-not', 'frostfree', 'frost--free'].map(
            (id) => `See [TEXT](#${id}).`,
          ),
          ':::tip[See [TEXT](/guide/grafting.html)]\nWords.\n:::\n',
        ].join('\n\n'),
      },
    },
  ],
  known: [],
};
