import { defineHost } from '../kit/index.ts';
import { resolver } from '../notes/foam.ts';

export default defineHost({
  name: 'foam',
  markers: ['.foam', '.vscode/foam.json'],
  describe: () => ({
    syntax: {
      generated: false,
      dialect: 'gfm',
      newLinks: 'wiki',
      extensions: ['math', 'wiki-links', 'tags', 'block-ids', 'block-references', 'wiki-definitions'],
    },
    pages: [{ folder: '.', url: '/' }],
    resolver,
  }),
});
