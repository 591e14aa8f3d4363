import { defineHost, nameOf } from '../kit/index.ts';

const WIKI_NAME = /\.wiki$/;
const PAGE = /\.(?:md|markdown|mediawiki|rst|adoc|asciidoc|org|textile|creole|rdoc|pod)$/;

const urlKey = (name: string) => name.toLowerCase().replaceAll(' ', '-');

export default defineHost({
  name: 'github-wiki',
  markers: ['Home.md'],
  rootName: WIKI_NAME,
  describe(site) {
    if (site.marker && !WIKI_NAME.test(site.name) && !site.kind('_Sidebar.md') && !site.kind('_Footer.md'))
      return undefined;
    return {
      syntax: { dialect: 'gfm', generated: false, newLinks: 'key', extensions: ['math', 'text-first-wiki-links'] },
      // Folders are no part of a page's URL.
      pages: [
        {
          folder: '.',
          url: '/',
          files: PAGE,
          route: ({ stem }) => (nameOf(stem) === 'Home' ? ['Home', ''] : nameOf(stem)),
        },
      ],
      urlKey,
      lookups: [
        { by: 'name', for: ['wiki'], names: ({ stem }) => [nameOf(stem).replaceAll('-', ' ')], key: urlKey },
        { by: 'file', for: ['wiki'], from: 'top', when: /\.\w+$/ },
        { by: 'url' },
        { by: 'file', when: /\.\w+$/ },
      ],
      gaps: [
        {
          reason: 'it leads to another part of GitHub',
          when: ({ link }) => /^(?:\/|\.\.\/|wiki\/)/.test(link.path) && link.syntax !== 'wiki',
        },
      ],
      suppliedIds: /^(?:user-content-)?fn(?:ref)?-/,
    };
  },
});
