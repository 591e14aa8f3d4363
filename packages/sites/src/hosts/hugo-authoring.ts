import {
  type Authoring,
  isIndexPage,
  type NavigationEntry,
  type NavigationFile,
  type Setting,
  type SiteFiles,
  withoutIndex,
} from '../kit/index.ts';
import type { HugoConfig } from './hugo-config.ts';
import { logicalPath } from './hugo-routes.ts';

/** Returns the top content folder of each language, the main one first. */
function languageFolders(content: HugoConfig['content'], main: string): string[] {
  const topOf = (name: string) => content.find(({ target, language = main }) => target === '.' && language === name);
  const names = new Set([main, ...content.flatMap(({ language }) => language ?? [])]);
  return topOf(main) ? [...new Set([...names].flatMap((name) => topOf(name)?.folder ?? []))] : [];
}

/** Returns how pages and links are written for a site. */
export const authoringOf = ({ languageNames: languages, mainLanguage, content }: HugoConfig): Authoring => ({
  needsTitle: true,
  shared: ['type', 'layout'],
  inherited: ['weight', 'date', 'draft'],
  key({ stem }) {
    const [, language] = logicalPath(stem, languages);
    // A file in a leaf bundle is a resource of its index, and no page.
    return `${stem.includes('/') && isIndexPage(stem, ['index']) ? '../' : ''}{{slug}}${language ? `.${language}` : ''}`;
  },
  translations: {
    folders: languageFolders(content, mainLanguage),
    isLanguage: (ending) => languages.includes(ending.toLowerCase()),
  },
  link: () => ({ before: '{{< relref "', path: '/page.md', syntax: 'ref', after: '" >}}' }),
  redirect: ({ from }) => ({ at: ['aliases'], value: from.url }),
});

/** An entry for the home page or a whole section stands for the pages below it too. */
function menuEntry(files: SiteFiles, { link, title }: { link: string; title: string }, beside: Setting) {
  const name = withoutIndex((beside.text ?? '').replace(/\.md$/, ''), ['_index']);
  const isSection = ['content', 'content/en'].some(
    (top) => files.kind(`${top}/${name}`) === 'folder' && !files.kind(`${top}/${name}/index.md`),
  );
  const place = beside.parent?.children.filter(({ key }) => /^(?:weight|parent)$/i.test(key)) ?? [];
  return isSection
    ? undefined
    : { name: title, [beside.key]: link, ...Object.fromEntries(place.map(({ key, value }) => [key, value])) };
}

const isMenu = (key: string) => key === 'menu' || key === 'menus';

function entriesIn(settings: Setting, isMenuFile: boolean): NavigationEntry[] {
  return settings.all().flatMap((at) => {
    const menu = at.ancestors.find(({ key }) => isMenu(key));
    // Another language's entries are about its own pages.
    const isOwn = menu ? !menu.parent?.parent : isMenuFile;
    const syntax = ({ pageref: 'ref', url: 'site-url' } as const)[at.key.toLowerCase()];
    return isOwn && syntax && at.parent?.parent?.isList ? { at, syntax } : [];
  });
}

/** Returns the config files that may hold the menus of the main language. */
export const menusOf = (files: SiteFiles, config: HugoConfig): NavigationFile[] =>
  config.files
    .filter(({ key, language }) => !language && (key === '' || isMenu(key)))
    .map(({ path, key }) => ({
      path,
      entries: (settings) => entriesIn(settings, isMenu(key)),
      entryFor: (page, beside) => menuEntry(files, page, beside),
    }));
