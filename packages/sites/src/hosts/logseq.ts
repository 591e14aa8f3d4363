import { defineHost } from '../kit/index.ts';
import { resolver } from '../notes/logseq.ts';

export default defineHost({
  name: 'logseq',
  markers: ['logseq/config.edn'],
  describe: () => ({
    syntax: { generated: false, dialect: 'logseq', newLinks: 'wiki', extensions: ['math', 'page-properties'] },
    pages: [
      { folder: '.', url: '/' },
      // The ids in the app's backups are not the graph's.
      { folder: 'logseq', syntax: { extensions: ['math'] } },
    ],
    resolver,
  }),
});
