import {
  folderOf,
  isIndexPage,
  type Link,
  type Lookup,
  nameOf,
  type Page,
  plainFolder,
  splitLanguage,
  withoutIndex,
} from '../kit/index.ts';
import type { HugoConfig } from './hugo-config.ts';
import { type Hook, hasRewritingLayout } from './hugo-hooks.ts';
import { placesOf, within } from './hugo-mounts.ts';
import { logicalPath, urlKey } from './hugo-routes.ts';

type Links = Pick<Lookup, 'for' | 'when' | 'rewriter' | 'mayNotRun'>;

const MARKDOWN = ['inline', 'definition'] as const;
const PAGE_ENDING = /\.(?:md|html)$/;
/** This fits `thaw`, `thaw.md` and `/thaw`, which may lie anywhere. */
const BARE_NAME = /^\/?[^/]+$/;

const isDraft = (page: Page) => page.name.endsWith('.md') && page.setting('draft').value === true;

/** Returns the files that a path in the content tree may stand for: in the page's language, or else in `any`. */
function sourcesOf(
  { content, mainLanguage, languageNames }: HugoConfig,
  written: string,
  from: Page,
  start: string,
  languages?: 'any',
) {
  // A menu of the config lies in no mount.
  const [home] = placesOf(content, from.path);
  const above = folderOf(home?.place ?? '.');
  const folder = start === 'top' || written.startsWith('/') ? '.' : `${above}/${start === 'parent' ? '..' : ''}`;
  const place = plainFolder(withoutIndex(`/${folder}/${written}`, ['index', '_index'])).slice(1) || '.';
  const own = content.filter(({ language = mainLanguage }) => language === (home?.mount.language ?? mainLanguage));
  return (languages ? [...new Set([...own, ...content])] : own).flatMap(({ folder, target }) => {
    const name = within(target, place);
    if (name !== undefined) return folder + name;
    const isThisFile =
      target.endsWith('.md') &&
      logicalPath(target.slice(0, -3), languageNames)[0] === logicalPath(place, languageNames)[0];
    return isThisFile ? folder : [];
  });
}

const onlyInShortcodes = ({ when, ...lookup }: Lookup): Lookup => ({
  ...lookup,
  for: ['html'],
  when: (link, from) => typeof when === 'function' && when(link, from) && from.text.startsWith('{{', link.start),
});

/** Returns the ways from a link to a file: `ref` and hooks find a source, and anything else is a URL. */
export function lookupsOf(config: HugoConfig, linkHook: Hook, imageHook: Hook): Lookup[] {
  const { languageNames, mainLanguage } = config;
  function endings({ stem }: Page): string[] {
    const language = logicalPath(stem, languageNames)[1] ?? mainLanguage;
    const suffixes = [`.${language}.md`, '.md', '.html', '.markdown', '.adoc'];
    return ['', ...suffixes.flatMap((suffix) => [suffix, `/index${suffix}`, `/_index${suffix}`])];
  }
  function refuses(target: Page, _: Link, from: Page): string | undefined {
    if (target.name.includes('/') && target.files.kind(target.path) === 'folder')
      return 'a folder below the top has a page only if it has an "_index.md"';
    return isDraft(target) && !isDraft(from) && !config.isOn('buildDrafts')
      ? 'it is a draft, which the build leaves out'
      : undefined;
  }
  const byPath = (links: Links): Lookup[] =>
    (['page', 'top', 'parent'] as const).map((from) => ({
      by: 'file',
      from,
      places: (written, page) =>
        from === 'parent' && !isIndexPage(page.stem, ['index']) ? [] : sourcesOf(config, written, page, from),
      drops: PAGE_ENDING,
      endings,
      ignoresCase: true,
      folders: true,
      refuses,
      ...links,
    }));
  const byName = (links: Links): Lookup => ({
    by: 'name',
    drops: PAGE_ENDING,
    key: (name) => urlKey(nameOf(name)),
    names: ({ stem }) => [nameOf(logicalPath(stem, languageNames)[0])],
    refuses,
    ...links,
  });
  const mounted = config.mounts.filter(({ tree, target, isHere }) => tree === 'assets' && target === '.' && isHere);
  const assets = ['assets', ...mounted.map(({ folder }) => folder)];

  function ofHook({ finds, rewriter }: Hook, kind: Link['kind']): Lookup[] {
    if (!finds && !rewriter) return [];
    const isOwn = (link: Link) => (link.kind === 'image') === (kind === 'image');
    const links: Links = { for: MARKDOWN, when: isOwn, rewriter: finds ? undefined : rewriter, mayNotRun: true };
    const isFile = (link: Link) => isOwn(link) && /\.(?!md$|html$)\w+$/.test(link.path);
    const isResource = ({ path }: Link, { stem }: Page) =>
      isIndexPage(splitLanguage(stem)[0], ['index', '_index']) && !/^(?:\/|\.\.)/.test(path);
    return [
      ...(kind === 'image'
        ? []
        : [...byPath(links), byName({ ...links, when: (link) => isOwn(link) && BARE_NAME.test(link.path) })]),
      {
        by: 'file',
        ...links,
        when: (link, from) => isFile(link) && (finds !== 'embedded' || isResource(link, from)),
        // The translations of a bundle share its resources.
        places: (written, from) => sourcesOf(config, written, from, 'page', 'any'),
      },
      {
        by: 'file',
        ...links,
        // A file that is not there is missed at its URL, where gaps look for it.
        when: (link, { files }) => isFile(link) && assets.some((folder) => files.kind(`${folder}/${link.path}`)),
        from: assets,
      },
    ];
  }
  return [
    ...byPath({ for: ['ref'] }),
    byName({ for: ['ref'], when: /^[^/]+$/ }),
    {
      ...byName({ for: ['ref'], when: BARE_NAME }),
      refuses: (target, link, from) =>
        link.path === '' ? 'a path from the top is written in full' : refuses(target, link, from),
    },
    // Many a hook leaves relative URLs alone. One from the top leads to the page in the reader's language.
    ...(linkHook.finds
      ? byPath({
          for: MARKDOWN,
          when: ({ path }) => path.startsWith('/') && !path.endsWith('.html'),
          mayNotRun: true,
        }).slice(0, 1)
      : []),
    { by: 'url', refuses, addsBase: config.isOn('canonifyURLs') ? 'always' : config.isOn('relativeURLs') },
    ...ofHook(linkHook, 'link'),
    ...ofHook(imageHook, 'image'),
    ...byPath({
      when: ({ path }, { files }) => path.endsWith('.md') && files.once(hasRewritingLayout),
      rewriter: 'a layout',
    }),
    // The shortcode `figure` finds a resource as the embedded hook does.
    ...ofHook({ finds: 'embedded' }, 'image').map(onlyInShortcodes),
  ];
}
