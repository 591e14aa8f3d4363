import type { Page, PageFolder, Setting, SiteSource } from '../kit/index.ts';
import type { HugoConfig } from './hugo-config.ts';

/** Hugo drops most punctuation from a name, and makes one hyphen of a run of spaces. */
export const urlKey = (url: string): string =>
  url
    .normalize()
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}\s./_+~@#-]/gu, '')
    .replace(/-?\s+-?/g, '-');

/** A page's path without its extension and language; a bundle's is its folder's. */
export function logicalPath({ stem }: Page, languages: readonly string[]): [path: string, language?: string] {
  const [, name = stem, suffix = ''] = /^(.*)\.([\w-]+)$/.exec(stem) ?? [];
  const language = languages.includes(suffix.toLowerCase()) ? suffix.toLowerCase() : undefined;
  return [(language ? name : stem).replace(/(?:^|\/)_?index$/, ''), language];
}

const isNever = (build: Setting) => build.at('render').value === 'never' || build.at('render').value === false;

function isHeadless(page: Page): boolean {
  if (page.setting('headless').value === true || isNever(page.setting('build')) || isNever(page.setting('_build')))
    return true;
  const top = page.path.slice(0, -page.name.length);
  const folders = Array.from(page.name.matchAll(/\//g), ({ index }) => top + page.name.slice(0, index + 1));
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
  const [, year, month, day] = /(\d{4})-(\d\d)-(\d\d)/.exec(page.setting('date').text ?? '') ?? [];
  const [name, slug, title] = [
    names.at(-1),
    page.setting('slug').text,
    page.setting('title').text?.replaceAll('/', '-'),
  ];
  const values: Record<string, string | undefined> = {
    ...{ year, month, day, title, slug: slug ?? title, section: names[0], sections: '**' },
    ...{ filename: name, contentbasename: name, slugorfilename: slug ?? name, slugorcontentbasename: slug ?? name },
  };
  return pattern.replace(/:(\w+)(?:\[.*?\])?/g, (_, token: string) => values[token] ?? '*');
}

/** The content folders, each with the prefix of its language. */
export function contentOf(site: SiteSource, config: HugoConfig, languages: readonly string[]): PageFolder[] {
  const main = config.get('defaultContentLanguage')?.text?.toLowerCase() ?? 'en';
  const isMainBelow = config.get('defaultContentLanguageInSubdir')?.value === true;
  const ending = config.get('uglyURLs')?.value === true ? '.html' : '/';
  const permalinks = config
    .entries('permalinks')
    .flatMap((each) => (each.key === 'page' && !each.text ? each.children : each));
  function routeFor(folderLanguage: string, below: string) {
    return (page: Page): string[] => {
      if (isHeadless(page)) return [];
      const [logical, language = folderLanguage] = logicalPath(page, languages);
      const path = below + logical;
      const isSection = /(?:^|\/)_index\./.test(page.name);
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
  const mounts =
    config
      .get('module')
      ?.at('mounts')
      .children.filter((mount) => mount.at('target').text?.startsWith('content')) ?? [];
  const folders = [
    ...Array.from(config.languages, ([name, each]) => [each.at('contentDir').text, name]),
    ...mounts.map((mount) => [
      mount.at('source').text,
      mount.at('lang').text ?? mount.at('sites', 'matrix', 'languages').texts[0],
      mount.at('target').text,
    ]),
    [config.get('contentDir')?.text ?? 'content'],
  ].filter(
    ([folder], index, all) =>
      folder && site.kind(folder) !== 'file' && all.findIndex(([other]) => other === folder) === index,
  );
  return folders.map(([folder = '', language = main, target = 'content']) => ({
    folder,
    url: '/',
    files: /\.(?:md|markdown|mdown|html?|adoc|asciidoc|org|rst|pdc|rmd)$/i,
    listsFolders: true,
    route: routeFor(language.toLowerCase(), `${target}/`.replace(/\/+$/, '/').slice('content/'.length)),
  }));
}
