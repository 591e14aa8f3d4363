import {
  fillPermalink,
  isIndexPage,
  matchesGlobs,
  type Page,
  type PageFolder,
  parentsOf,
  plainFolder,
  type Redirect,
  type Setting,
  type SiteFiles,
  splitDate,
  splitLanguage,
  withoutIndex,
} from '../kit/index.ts';
import type { HugoConfig } from './hugo-config.ts';
import { placesOf } from './hugo-mounts.ts';

/** Hugo drops most punctuation from a name, and makes one hyphen of a run of spaces. */
const sanitized = (url: string) =>
  url
    .normalize()
    .replace(/[^\p{L}\p{M}\p{N}\s./_+~@#*-]/gu, '')
    .replace(/-?\s+-?/g, '-');

/** Returns what the spellings of a page's name share. */
export const urlKey = (url: string): string => sanitized(url).toLowerCase();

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

/** A folder that is mounted a second time, as for a language that lacks it, serves its other files there too. */
export const secondPlacesOf = (config: HugoConfig): Redirect[] =>
  config.content.flatMap(({ folder, target, language }) => {
    const [home] = placesOf(config.content, folder);
    if (!home || home.mount.folder === folder) return [];
    const [from, to] = [config.prefixOf(language) + target, config.prefixOf(home.mount.language) + home.place];
    return { from: `/${from}/*`, to: `/${to}/:splat` };
  });

/** A template such as `home.redirects` writes the server's rules, and may take them from `redirects` in front matter. */
export function listedRedirects(files: SiteFiles, config: HugoConfig): Redirect[] {
  if (!files.list('layouts').some((name) => name.endsWith('.redirects'))) return [];
  const paths = new Set(
    config.content.flatMap(({ folder }) => files.under(folder)).filter((path) => path.endsWith('.md')),
  );
  return [...paths].flatMap((path) => {
    const starts = files
      .page(path)
      .setting('redirects')
      .children.flatMap((each) => each.at('from').texts);
    const [home] = starts.length > 0 ? placesOf(config.content, path) : [];
    const [page] = logicalPath(home?.place.slice(0, -3) ?? '', config.languageNames);
    return starts.map((from) => ({
      from: from.startsWith('/') ? from : plainFolder(`/${config.prefixOf(home?.mount.language)}${page}/${from}`),
    }));
  });
}

/** Returns the patterns of `ignoreFiles`, less those that only Go can read. */
const ignoredBy = (config: HugoConfig): RegExp[] =>
  (config.get('ignoreFiles')?.texts ?? []).flatMap((source) => {
    try {
      return new RegExp(source);
    } catch {
      return [];
    }
  });

/** Returns the content folders, each with the prefix of its language. */
export function contentOf(config: HugoConfig): PageFolder[] {
  const { content, mainLanguage, languageNames } = config;
  const isUglyAt = (path: string) =>
    config.isOn('uglyURLs') || config.get('uglyURLs')?.at(path.replace(/\/.*/, '')).value === true;
  const asUrl = config.isOn('disablePathToLower') ? sanitized : urlKey;
  const permalinks = config
    .entries('permalinks')
    .flatMap((each) => (each.key === 'page' && !each.text ? each.children : each));

  const hiding = (config.get('cascade')?.children ?? []).filter((each) => isNever(each.at('build')));
  // Only a target that is nothing but a path is understood.
  const targets = hiding.map((each) => each.at('target')).filter(({ children }) => children.length === 1);
  // The matcher takes no leading slash, which `{,/**}/` would leave.
  const isHidden = matchesGlobs(
    targets.flatMap((each) => each.at('path').texts.map((glob) => glob.replace(/^\{,\/\*\*\}/, '**'))),
  );

  function urlsAt(page: Page, place: string, folderLanguage = mainLanguage): string[] {
    const stem = place.replace(/\.\w+$/, '');
    const [path, language = folderLanguage] = logicalPath(stem, languageNames);
    if (isHidden(path)) return [];
    const prefix = config.prefixOf(language);
    const isSection = path === '' || isIndexPage(splitLanguage(stem)[0], ['_index']);
    const slug = isSection ? undefined : page.setting('slug').text;
    const pattern = isSection
      ? undefined
      : permalinks.find(({ key }) => (key === '/' ? !path.includes('/') : path.startsWith(`${key}/`)))?.text;
    const made = asUrl(
      pattern ? expand(pattern, page, path) : slug ? path.replace(/[^/]*$/, () => slug) : path,
    ).replace(/\/$/, '');
    const isUgly = isUglyAt(path);
    const usual = made.endsWith('.html') ? made : made + (isUgly && path !== '' ? '.html' : '/');
    const given = page.setting('url').text;
    const own = given ? expand(given, page, path).replace(/(?<!\/|\.\w+)$/, '/') : usual;
    const aliases = page
      .setting('aliases')
      .texts.flatMap((alias) => (alias.startsWith('/') ? alias : [alias, `${path}/../${alias}`]));
    return [
      given?.startsWith('/') ? own : prefix + own,
      // Versions differ on the URL of a section under `uglyURLs`.
      ...(isUgly && isSection && !given && config.version === undefined ? [`${prefix}${made}/`] : []),
      // Versions differ on whether an alias gets the prefix of its language.
      ...aliases.flatMap((alias) => [alias, prefix + alias]),
      ...(path === '' && language === mainLanguage ? ['/', `${language}/`] : []),
    ];
  }

  const route = (page: Page) =>
    isHeadless(page)
      ? []
      : placesOf(content, page.path).flatMap(({ mount, place }) => urlsAt(page, place, mount.language));

  /** Only the home page and the sections at the top need no `_index.md`. */
  function listsFolders(name: string, page: Page): string | undefined {
    const [home] = placesOf(content, plainFolder(`${page.path.slice(0, -page.name.length)}${name}`));
    if (!home || home.place.includes('/')) return undefined;
    const language = logicalPath(page.stem, languageNames)[1] ?? home.mount.language ?? mainLanguage;
    return config.prefixOf(language) + asUrl(home.place);
  }

  const ignored = ignoredBy(config);
  // A mount within another only gives the same files a second place.
  const outermost = content.filter((mount) => {
    const holders = placesOf(content, mount.folder);
    return mount.target === '.' || holders.every((each) => each.mount.folder === mount.folder);
  });
  return [...new Set(outermost.map(({ folder }) => folder))].map((folder) => ({
    folder,
    url: '/',
    files: /^$|\.(?:md|markdown|mdown|html?|adoc|asciidoc|org|rst|pdc|rmd)$/i,
    excludes: (name) => ignored.some((pattern) => pattern.test(`/${folder}/${name}`)),
    listsFolders,
    route,
  }));
}
