import { defineHost } from '../kit/index.ts';
import { resolver } from '../notes/iwe.ts';

export default defineHost({
  name: 'iwe',
  markers: ['.iwe/config.toml', '.iwe'],
  describe: (site) => ({
    syntax: {
      generated: false,
      dialect: 'gfm',
      newLinks: 'key',
      titleKey: site.settings('.iwe/config.toml').at('library', 'frontmatter_document_title').text,
      linkTitles:
        site.settings('.iwe/config.toml').at('markdown', 'refs_text').text === 'preserve' ? 'kept' : undefined,
      extensions: ['math', 'wiki-links', 'block-references'],
    },
    pages: [{ folder: site.settings('.iwe/config.toml').at('library', 'path').text || '.', url: '/' }],
    resolver,
  }),
});
