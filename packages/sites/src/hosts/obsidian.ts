import { defineHost } from '../host.ts';
import { HEADINGS, resolver } from '../notes/obsidian.ts';

export default defineHost({
  name: 'obsidian',
  markers: ['.obsidian'],
  describe: () => ({
    syntax: {
      generated: false,
      dialect: 'obsidian',
      ids: HEADINGS,
      newLinks: 'wiki',
      extensions: [
        'math',
        'percent-comments',
        'templater',
        'wiki-links',
        'properties',
        'tags',
        'block-ids',
        'block-references',
        'callouts',
      ],
    },
    pages: [{ folder: '.', url: '/' }],
    resolver,
  }),
});
