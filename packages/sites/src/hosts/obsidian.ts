import { defineHost, type NavigationFile } from '../kit/index.ts';
import { HEADINGS, resolver } from '../notes/obsidian.ts';

const WIKI = /\[\[(?<path>[^[\]|#"\\\n]+)(?:#(?<fragment>[^[\]|"\\\n]+))?(?=\]\]|\|)/g;

/** A card shows a file, from the top of the vault, or holds Markdown. What a text names need not exist yet. */
const IN_CANVASES: NavigationFile['textLinks'] = [
  {
    pattern: /"(?:file|background)"\s*:\s*"(?<path>[^"\\]+)"(?:\s*,\s*"subpath"\s*:\s*"#(?<fragment>[^"\\]+))?/g,
    syntax: 'wiki',
    prefix: '/',
  },
  { pattern: WIKI, syntax: 'wiki', isReference: true },
  { pattern: /\]\((?<path>[^\s()#"\\]+)(?:#(?<fragment>[^\s()"\\]+))?\)/g, syntax: 'inline', isReference: true },
];

const IN_BASES: NavigationFile['textLinks'] = [
  { pattern: /\b(?:link|hasLink|file)\(\\?"(?<path>[^[\]#"\\\n]+)(?=\\?"[,)])/g, syntax: 'wiki', isReference: true },
  { pattern: WIKI, syntax: 'wiki', isReference: true },
];

export default defineHost({
  name: 'obsidian',
  markers: ['.obsidian'],
  describe: () => ({
    syntax: {
      generated: false,
      dialect: 'obsidian',
      ids: HEADINGS,
      newLinks: 'wiki',
      linkTitles: 'file-name',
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
    navigation: (files) =>
      files
        .under('.')
        .filter((path) => /\.(?:canvas|base)$/.test(path))
        .map((path) => ({ path, wholePages: true, textLinks: path.endsWith('.base') ? IN_BASES : IN_CANVASES })),
    resolver,
  }),
});
