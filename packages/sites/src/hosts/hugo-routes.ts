import {
  fillPermalink,
  isIndexPage,
  type Page,
  type PageFolder,
  parentsOf,
  type Setting,
  type SiteSource,
  splitDate,
  splitLanguage,
  withoutIndex,
} from '../kit/index.ts';
import type { HugoConfig } from './hugo-config.ts';

/** Hugo drops most punctuation from a name, and makes one hyphen of a run of spaces. */
export const urlKey = (url: string): string =>
  url
    .normalize()
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}\s./_+~@#-]/gu, '')
    .replace(/-?\s+-?/g, '-');

/** Returns a page's path without its language, and that language. A bundle's path is its folder's. */
export function logicalPath(stem: string, languages: readonly string[]): [path: string, language?: string] {
  const [name, language] = splitLanguage(stem, (ending) => languages.includes(ending.toLowerCase()));
  return [withoutIndex(name, ['index', '_index']).replace(/\/$/, ''), language?.toLowerCase()];
}

const isNever = (build: Setting) => build.at('render').value === 'never' || build.at('render').value === false;

function isHeadless(page: Page): boolean {
  if (page.setting('headless').value === true || isNever(page.setting('build')) || isNever(page.setting('_build')))
    return true;
  const top = page.path.slice(0, -page.name.length);
  const folders = parentsOf(page.name).map((folder) => `${top}${folder}/`);
  return folders.some((folder) => {
    // What lies in a leaf bundle is a resource of its index.
    if (
      page.files.kind(`${folder}index.md`) &&
      !page.path.startsWith(`${folder}index.`) &&
      !page.files.kind(`${folder}_index.md`)
    )
      return true;
    const cascade = page.files.kind(`${folder}_index.md`) && page.files.page(`${folder}_index.md`).setting('cascade');
    return (
      cascade &&
      !cascade.at('target').exists &&
      !cascade.at('_target').exists &&
      (isNever(cascade.at('build')) || isNever(cascade.at('_build')))
    );
  });
}

function expand(pattern: string, page: Page, path: string): string {
  const names = path.split('/');
  const { year, month, day } = splitDate(page.setting('date').text ?? '');
  const [name, slug, title] = [
    names.at(-1),
    page.setting('slug').text,
    page.setting('title').text?.replaceAll('/', '-'),
  ];
  const byName = {
    filename: name,
    contentbasename: name,
    slugorfilename: slug ?? name,
    slugorcontentbasename: slug ?? name,
  };
  return fillPermalink(pattern, {
    year,
    month,
    day,
    title,
    slug: slug ?? title,
    section: names[0],
    sections: '**',
    ...byName,
  });
}

/** Returns the content folders, each with the prefix of its language. */
export function contentOf(site: SiteSource, config: HugoConfig): PageFolder[] {
  const main = config.get('defaultContentLanguage')?.text?.toLowerCase() ?? 'en';
  const isMainBelow = config.get('defaultContentLanguageInSubdir')?.value === true;
  const ending = config.get('uglyURLs')?.value === true ? '.html' : '/';
  const permalinks = config
    .entries('permalinks')
    .flatMap((each) => (each.key === 'page' && !each.text ? each.children : each));
  function routeFor(folderLanguage: string, below: string) {
    return (page: Page): string[] => {
      if (isHeadless(page)) return [];
      const [logical, language = folderLanguage] = logicalPath(page.stem, config.languageNames);
      const path = below + logical;
      const isSection = isIndexPage(splitLanguage(page.stem)[0], ['_index']);
      const slug = isSection ? undefined : page.setting('slug').text;
      const pattern = isSection
        ? undefined
        : permalinks.find(({ key }) => (key === '/' ? !path.includes('/') : path.startsWith(`${key}/`)))?.text;
      const natural = (slug ? path.replace(/[^/]*$/, () => slug) : path) + (isSection ? '/' : ending);
      const given = page.setting('url').text;
      const own = given
        ? expand(given, page, path)
        : (pattern ? expand(pattern, page, path) : natural).split('*').map(urlKey).join('*');
      const aliases = page
        .setting('aliases')
        .texts.flatMap((alias) => (alias.startsWith('/') ? alias : [alias, `${path}/../${alias}`]));
      const urls = [/\/$|\.\w+$/.test(own) ? own : `${own}/`, ...aliases];
      const prefixed = urls.map((url) => `${language}/${url}`);
      if (language !== main)
        return given?.startsWith('/') ? [...urls.slice(0, 1), ...prefixed] : [...prefixed, ...aliases];
      return isMainBelow ? [...prefixed, ...urls] : urls;
    };
  }
  const mounts = config.mounts.filter(({ kind, isImported }) => kind === 'content' && !isImported);
  const folders = [
    ...Array.from(config.languages, ([name, each]) => [each.at('contentDir').text, name]),
    ...mounts.map(({ folder, language, url }) => [folder, language, url]),
    [config.get('contentDir')?.text ?? 'content'],
  ].filter(
    ([folder], index, all) =>
      folder && site.kind(folder) !== 'file' && all.findIndex(([other]) => other === folder) === index,
  );
  return folders.map(([folder = '', language = main, url = '/']) => ({
    folder,
    url: '/',
    files: /\.(?:md|markdown|mdown|html?|adoc|asciidoc|org|rst|pdc|rmd)$/i,
    listsFolders: true,
    route: routeFor(language.toLowerCase(), `${url}/`.replace(/\/+$/, '/').slice(1)),
  }));
}
