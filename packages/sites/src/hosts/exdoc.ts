import { defineHost, githubSlug, matchesGlobs, nameOf, type Page, plainFolder } from '../kit/index.ts';
import { headingsIn } from './headings.ts';

// `mix.exs` is a program. Only these patterns are read from it.

const STRING_OR_COMMENT = /("(?:[^"\\]|\\.)*")|#.*/g;
/** This fits `"guides/anvil.md"`, `"guides/*.md"` and `"LICENSE"`. */
const EXTRA = /"([^"\n:]+\.(?:md|livemd|cheatmd|txt)|[A-Z]{4,})"/g;
/** This fits `extras: ~w(README.md anvil.md)`, and the same as the body of a function. */
const EXTRA_WORDS = /extras(?::|\(?\)? do)?\s+~w[([]([^)\]]*)/g;
/** This fits `"README.md": [title: "Forge", filename: "start"]`. */
const RENAMED = /"([^"\n]+)"(?::|,| =>)\s*\[[^\]]*?\bfilename: *[":]([^"\s,\]]+)/g;
/** This fits `assets: %{"guides/images" => "images"}`, and the older `assets: "guides/images"`. */
const ASSETS = /\bassets: *(?:%\{([^}]*)\}|"([^"]+)")/;
const PAIR = /"([^"]+)" *=> *"([^"]*)"/g;
/** This fits `logo: "art/forge.png"`, which is served as `assets/logo.png`. */
const LOGO = /^\/assets\/(?:logo|cover|favicon)\.\w+$/;
/** This fits `/Forge.Anvil.html`. */
const MODULE_PAGE = /\/(?:[A-Z]\w*(?:\.[A-Z]\w*)*|api-reference|index|search)\.html$|\.epub$/;

const slug = (text: string) =>
  text
    .replace(/[&<>"]/g, '')
    .replace(/[^\p{L}\p{M}\p{N}_]+/gu, '-')
    .replace(/^-|-$/g, '')
    .toLowerCase();

function assetsIn(script: string) {
  const [, pairs = '', only] = ASSETS.exec(script) ?? [];
  if (only) return [{ folder: only, url: '/assets/' }];
  return Array.from(pairs.matchAll(PAIR), ([, folder = '', url = '']) => ({ folder, url: plainFolder(`/${url}`) }));
}

/** A README or changelog is written for the repository's front page too. */
const isAtTop = ({ path }: Page) => !path.includes('/');

export default defineHost({
  name: 'exdoc',
  markers: ['mix.exs'],
  describe(site) {
    const script = site.text('mix.exs').replace(STRING_OR_COMMENT, '$1');
    if (site.marker && !/\bextras:/.test(script)) return undefined;
    const listed = [
      ...Array.from(script.matchAll(EXTRA), ([, path = '']) => path.replace(/#\{[^}]*\}/g, '**')),
      ...Array.from(script.matchAll(EXTRA_WORDS)).flatMap(([, words = '']) => words.match(/\S+/g) ?? []),
    ];
    const isExtra = matchesGlobs(listed, { fromTop: true });
    const renamed = new Map(Array.from(script.matchAll(RENAMED), ([, path, name]) => [path, name]));
    return {
      syntax: {
        dialect: 'gfm',
        ids: { slug, repeatSeparator: '-' },
        extensions: ['line-attributes', 'spaced-destinations', 'math'],
      },
      pages: [
        {
          folder: '.',
          url: '/',
          files: /./,
          copies: false,
          excludes: (name) => !isExtra(name),
          route: ({ path }) => `${renamed.get(path) ?? slug(nameOf(path).replace(/\.\w+$/, ''))}.html`,
        },
      ],
      assets: assetsIn(script),
      lookups: [
        { by: 'file', when: (_, from) => isAtTop(from), folders: true },
        {
          by: 'file',
          for: ['inline', 'definition'],
          when: /\.(?:md|livemd|cheatmd)$/,
          refuses: ({ path }) => (isExtra(path) ? undefined : 'it is not among the extras in "mix.exs"'),
        },
        {
          by: 'name',
          for: ['inline', 'definition'],
          when: /\.(?:md|livemd|cheatmd|txt)$|(?:^|\/)[^./]+$/,
          drops: /^.*\//,
          names: ({ path }) => [nameOf(path)],
        },
        { by: 'url' },
      ],
      gaps: [
        { reason: 'ExDoc looks it up in the compiled code', when: ({ link }) => link.path.startsWith('`') },
        {
          reason: 'ExDoc makes such a page from the compiled code',
          when: ({ link }) => MODULE_PAGE.test(`/${link.path}`),
        },
        { reason: 'ExDoc copies the logo there', urls: LOGO },
      ],
      suppliedIds: /^content$/,
      idGaps: [
        {
          reason: 'the heading has that id on GitHub, where this file is read too',
          when: (id, page) => isAtTop(page) && headingsIn(page.text).map(githubSlug).includes(id.toLowerCase()),
        },
      ],
    };
  },
});
