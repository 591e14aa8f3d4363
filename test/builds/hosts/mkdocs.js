import { wordsJoinedBy } from '../spellings.js';

const config = (text, path = '') => ({
  'mkdocs.yml': `site_name: Orchard\nsite_url: https://orchard.example/${path}\n${text}`,
});

export default {
  generator: 'MkDocs',
  debian: ['mkdocs', 'python3-markdown', 'python3-pymdownx', 'mkdocs-redirects'],
  commands: (out) => [['mkdocs', 'build', '--quiet', '--site-dir', out]],
  shared: { pages: 'docs' },
  sites: [
    { name: 'plain', files: config(''), morePages: { 'tools/README.md': {} } },
    { name: 'flat-urls', files: config('use_directory_urls: false\n'), morePages: { 'tools/README.md': {} } },
    { name: 'base', base: '/orchard/', pages: 'text', files: config('docs_dir: text\n', 'orchard/') },
    {
      name: 'separator',
      slugStyles: [wordsJoinedBy('_')],
      files: config('markdown_extensions:\n  - smarty\n  - toc:\n      separator: _\n'),
    },
    {
      name: 'unicode-slugs',
      files: config(`markdown_extensions:
  - toc:
      slugify: !!python/name:markdown.extensions.toc.slugify_unicode
`),
    },
    {
      name: 'pymdownx-slugs',
      files: config(`markdown_extensions:
  - toc:
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}
`),
    },
    {
      // This version has no `exclude_docs`. It leaves out hidden files, `templates`, and a README beside an index.
      name: 'left-out',
      files: config('plugins:\n  - redirects:\n      redirect_maps:\n        old.md: guide/feeding.md\n'),
      morePages: {
        'templates/page.md': { isLeftOut: true },
        '.drafts/plan.md': { isLeftOut: true },
        'notes/README.md': { isLeftOut: true },
      },
      links: ['[TEXT](../old.md)', '[TEXT](../../old/)', '[TEXT](/old/)'],
    },
  ],
  known: [],
};
