import type { Gap, IdGap, Miss, Page, Setting, SiteFiles, SiteSource } from '../kit/index.ts';

// What MkDocs's plugins, hooks and themes can make.

const ADDS_PAGES =
  /gen-?files|autonav|autoapi|mkapi|mkdoxy|doxygen|monorepo|multirepo|^simple$|gallery|swagger|openapi|exec|coverage|manpage/;
const FINDS_BY_NAME = /i18n|autolinks|ezlinks|roamlinks|wikilinks|obsidian/;
const THEME_FILE =
  /^\/(?:404\.html|sitemap\.xml|feed_\w+\.\w+|llms[\w-]*\.txt|search[/.]|assets\/(?:javascripts|stylesheets|images\/favicon))/;
const WRITES_FILES = /\bon_files\b|\bgen_files\b|\bshutil\b|\.write(?:_text|_bytes)?\(/;

const stemOf = (path: string) => /([^/.]*)[^/]*\/?$/.exec(path)?.[1]?.toLowerCase() ?? '';
const letters = (text: string) => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
const isInNewFolder = ({ path, files }: Miss) => !files.kind(path.replace(/\/[^/]*$/, ''));

export function fileGaps(
  site: SiteSource,
  docs: string,
  plugins: Map<string, Setting>,
  scripts: string[],
): (Gap | undefined)[] {
  const named = (pattern: RegExp) => [...plugins.keys()].find((name) => pattern.test(name));
  const [finder, maker] = [named(FINDS_BY_NAME), named(ADDS_PAGES)];
  const writer = scripts.find((path) => WRITES_FILES.test(site.text(path)));
  const stems = (files: SiteFiles) => new Set(files.under(docs).map(stemOf));
  const blog = plugins.has('blog')
    ? `${docs}/${plugins.get('blog')?.at('blog_dir').text ?? 'blog'}/`.replace('/./', '/')
    : undefined;
  const texts = [site.marker ?? '', ...scripts].map((path) => site.text(path));
  // The navigation names every page, made or not.
  const isMentioned = ({ path, link }: Miss) =>
    texts.slice(link.syntax === 'nav' ? 1 : 0).some((text) => text.includes(stemOf(path)));
  const isUrl = ({ link }: Miss) => link.syntax === 'html' || !/\.(?!html$)\w+$/.test(link.path);
  return [
    { reason: 'the theme or a plugin makes it', urls: THEME_FILE },
    finder === undefined
      ? undefined
      : {
          reason: `the plugin "${finder}" may find it by name`,
          when: ({ path, files }) => files.once(stems).has(stemOf(path)),
        },
    blog === undefined
      ? undefined
      : {
          reason: 'the blog plugin gives posts and lists URLs of its own',
          when: (miss) => isUrl(miss) && [miss.path, miss.from.path].some((path) => path.startsWith(blog)),
        },
    maker || writer
      ? {
          reason: `${maker ? `the plugin "${maker}"` : `"${writer}"`} may make it`,
          when: (miss) => isInNewFolder(miss) || isMentioned(miss),
        }
      : undefined,
    {
      reason: 'it may lie elsewhere on the domain',
      when: ({ link, inOwnSection }) => link.path.startsWith('/') && link.syntax !== 'snippet' && !inOwnSection,
    },
  ];
}

const hasInMatch = (fragment: string, { text }: Page, pattern: RegExp) =>
  Array.from(text.matchAll(pattern), ([, words = '']) => letters(words.replace(/:[a-z][\w-]*-[\w-]+:/g, ''))).some(
    (words) => words !== '' && (words.includes(letters(fragment)) || letters(fragment).endsWith(words)),
  );

export function idGaps(hook: string | undefined, extensions: Map<string, Setting>): (IdGap | false)[] {
  const slugsTabs = extensions.get('pymdownx.tabbed')?.at('slugify').exists || extensions.has('pymdownx.blocks.tab');
  return [
    hook !== undefined && {
      reason: `the hook "${hook}" may make it from a comment`,
      when: (fragment, page) => hasInMatch(fragment, page, /<!--(.*?)-->/g),
    },
    slugsTabs && {
      reason: 'it may be the slug of a tab',
      when: (fragment, page) => hasInMatch(fragment, page, /^[ \t]*(?:===[!+]* +|\/{3,} tab \|)(.+)/gm),
    },
    (extensions.has('markdown_include.include') || extensions.has('mdx_include')) && {
      reason: 'the page includes another with "{! !}"',
      when: (_, { text }) => /\{!.*\.md.*!\}/.test(text),
    },
  ];
}
