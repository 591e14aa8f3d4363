import {
  type Gap,
  type IdGap,
  isInNewFolder,
  lettersOf,
  type Miss,
  nameOf,
  type Page,
  type Setting,
  type SiteFiles,
} from '../kit/index.ts';

const ADDS_PAGES =
  /gen-?files|autonav|autoapi|mkapi|mkdoxy|doxygen|monorepo|multirepo|^simple$|gallery|swagger|openapi|exec|coverage|manpage/;
const FINDS_BY_NAME = /i18n|ezlinks|roamlinks|wikilinks|obsidian/;
const THEME_FILE =
  /^\/(?:404\.html|sitemap\.xml|feed_\w+\.\w+|llms[\w-]*\.txt|search[/.]|assets\/(?:javascripts|stylesheets|images\/favicon))/;

/** A script in Python adds files in `on_files`, with a module for that, or with a call such as `path.write_text(…)`. */
const writesFiles = (script: Setting) =>
  script.at('on_files').exists ||
  script.imports.some((name) => name === 'shutil' || name === 'mkdocs_gen_files') ||
  ['write', 'write_text', 'write_bytes'].some((name) => script.calls(name).length > 0);

const stemOf = (path: string) => nameOf(path).replace(/\..*/, '').toLowerCase();

/** Returns the files that plugins, hooks and themes can make. `scripts` are the hooks, and those that plugins run. */
export function fileGaps(docs: string, plugins: Map<string, Setting>, scripts: string[]): (Gap | false)[] {
  const named = (pattern: RegExp) => [...plugins.keys()].find((name) => pattern.test(name));
  const [finder, maker] = [named(FINDS_BY_NAME), named(ADDS_PAGES)];
  const stems = (files: SiteFiles) => new Set(files.under(docs).map(stemOf));
  const blog = plugins.has('blog')
    ? `${docs}/${plugins.get('blog')?.at('blog_dir').text ?? 'blog'}/`.replace('/./', '/')
    : undefined;
  // Scripts are parsed only once a link needs them.
  const words = (files: SiteFiles) => [
    ...[...plugins.values()].flatMap((options) => options.all()).map(({ text = '' }) => text),
    ...scripts.flatMap((path) => files.settings(path).literals),
  ];
  const isMentioned = ({ path, files }: Miss) => files.once(words).some((text) => text.includes(stemOf(path)));
  const mayBeMade = (miss: Miss) => isInNewFolder(miss) || isMentioned(miss);
  const writers = (files: SiteFiles) => scripts.filter((path) => writesFiles(files.settings(path)));
  const isUrl = ({ link }: Miss) => link.syntax === 'html' || !/\.(?!html$)\w+$/.test(link.path);
  return [
    { reason: 'the theme or a plugin makes it', urls: THEME_FILE },
    finder !== undefined && {
      reason: `the plugin "${finder}" may find it by name`,
      when: ({ path, files }) => files.once(stems).has(stemOf(path)),
    },
    blog !== undefined && {
      reason: 'the blog plugin gives posts and lists URLs of its own',
      when: (miss) => isUrl(miss) && [miss.path, miss.from.path].some((path) => path.startsWith(blog)),
    },
    maker !== undefined && { reason: `the plugin "${maker}" may make it`, when: mayBeMade },
    ...scripts.map((script) => ({
      reason: `"${script}" may make it`,
      when: (miss: Miss) => miss.files.once(writers).includes(script) && mayBeMade(miss),
    })),
    {
      reason: 'it may lie elsewhere on the domain',
      when: ({ link, inOwnSection }) => link.path.startsWith('/') && link.syntax !== 'snippet' && !inOwnSection,
    },
  ];
}

const COMMENT = /<!--(.*?)-->/g;
/** This takes the title from `=== "Title"` and `/// tab | Title`. */
const TAB = /^[ \t]*(?:===[!+]* +|\/{3,} tab \|)(.+)/gm;
/** This fits `:material-leaf:`. */
const ICON = /:[a-z][\w-]*-[\w-]+:/g;

const hasInMatch = (fragment: string, { text }: Page, pattern: RegExp) =>
  Array.from(text.matchAll(pattern), ([, words = '']) => lettersOf(words.replace(ICON, ''))).some(
    (words) => words !== '' && (words.includes(lettersOf(fragment)) || lettersOf(fragment).endsWith(words)),
  );

/** Returns the ids that a hook and the Markdown extensions can make. */
export function idGaps(hook: string | undefined, extensions: Map<string, Setting>): (IdGap | false)[] {
  const slugsTabs = extensions.get('pymdownx.tabbed')?.at('slugify').exists || extensions.has('pymdownx.blocks.tab');
  return [
    hook !== undefined && {
      reason: `the hook "${hook}" may make it from a comment`,
      when: (fragment, page) => hasInMatch(fragment, page, COMMENT),
    },
    slugsTabs && {
      reason: 'it may be the slug of a tab',
      when: (fragment, page) => hasInMatch(fragment, page, TAB),
    },
    (extensions.has('markdown_include.include') || extensions.has('mdx_include')) && {
      reason: 'the page includes another with "{! !}"',
      when: (_, { text }) => /\{!.*\.md.*!\}/.test(text),
    },
  ];
}
