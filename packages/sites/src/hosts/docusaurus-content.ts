import {
  type Page,
  type PageFolder,
  plainFolder,
  pluginsIn,
  type Setting,
  type SiteSource,
  withoutIndex,
} from '../kit/index.ts';

// Docusaurus has three content plugins, which publish docs, a blog, and plain pages.

/** Dates and versions, such as `2021-11-notes` and `1.2-notes`, are no number prefixes. */
const withoutNumber = (name: string) =>
  /^\d+[-_.]\d/.test(name) ? name : name.replace(/^\d+\s*[-_.]+\s*(?=[^-_.\s])/, '');
const isPartial = ({ name }: Page) => /(?:^|\/)_/.test(name);

function namesOf(page: Page): string[] {
  const written = page.stem.split('/');
  return page.setting('parse_number_prefixes').value === false ? written : written.map(withoutNumber);
}

/** Returns what sidebars call a doc. */
export function docId(page: Page): string {
  const names = namesOf(page);
  return [...names.slice(0, -1), page.setting('id').text ?? names.at(-1)].join('/');
}

function docRoute(page: Page): string | undefined {
  if (isPartial(page)) return undefined;
  const folder = docId(page).replace(/[^/]*$/, '');
  const slug = page.setting('slug').text;
  if (slug !== undefined) return slug.startsWith('/') ? slug : folder + slug;
  const [name, parent] = page.stem.toLowerCase().split('/').reverse();
  return ['index', 'readme', parent].includes(name) ? folder : docId(page);
}

/** This takes apart `trips/2024-03-01-thaw` and `trips/2024/03/01/thaw`. */
const DATED_POST = /^(.*?)(\d{4})[-/](\d\d?)[-/](\d\d?)[-/]?/;

function postRoute(page: Page): string | undefined {
  const dated = withoutIndex(page.stem, ['index']).replace(/\/$/, '').replace(DATED_POST, '$2/$3/$4/$1');
  return isPartial(page) ? undefined : (page.setting('slug').text ?? dated);
}

const pageRoute = (page: Page) =>
  isPartial(page) ? undefined : (page.setting('slug').text ?? withoutIndex(page.stem, ['index']));

export interface Instance {
  kind: 'docs' | 'blog' | 'pages';
  id?: string;
  options: Setting;
}

/** Returns the content plugins that the preset and the list of plugins turn on. */
export function instancesOf(config: Setting): Instance[] {
  const kinds = ['docs', 'blog', 'pages'] as const;
  const presets = config.first('presets').children.map((preset) => preset.at(1));
  const preset = presets.find((options) => kinds.some((kind) => options.at(kind).exists)) ?? config.at('none');
  const plugins = pluginsIn(...config.find('plugins')).flatMap(({ name, options }) => {
    const kind = kinds.find((each) => name.endsWith(`content-${each}`));
    const id = options.at('id').text;
    return kind ? { kind, id: id === 'default' ? undefined : id, options } : [];
  });
  const inPreset = kinds.filter(
    (kind) => preset.at(kind).value !== false && !plugins.some((each) => each.kind === kind && !each.id),
  );
  return [...inPreset.map((kind) => ({ kind, options: preset.at(kind) })), ...plugins];
}

/** This is a page folder, with its sidebars if it holds docs. */
export interface Content extends PageFolder {
  instance: Instance;
  sidebars?: string;
  /** A plain URL leads to this version. */
  isLatest?: boolean;
  /** Its translations lie here, below `i18n/LOCALE`. */
  translated: string;
}

/** Returns the folders that a content plugin publishes. Docs have one for each version. */
export function contentOf(site: SiteSource, instance: Instance): Content[] {
  const { kind, id, options } = instance;
  const folder = plainFolder(options.at('path').text || (kind === 'pages' ? 'src/pages' : kind));
  const url = `/${options.at('routeBasePath').text ?? (kind === 'pages' ? '' : kind)}/`.replace(/\/+/g, '/');
  const translated = `docusaurus-plugin-content-${kind}${id ? `-${id}` : ''}`;
  const own = { instance, folder, url, copies: false, translated };
  if (kind === 'blog') return [{ ...own, route: postRoute }];
  if (kind === 'pages') return [{ ...own, files: /\.(?:mdx?|[jt]sx?)$/, route: pageRoute }];
  const prefix = id ? `${id}_` : '';
  const listed = options.at('disableVersioning').value === true ? [] : site.settings(`${prefix}versions.json`).texts;
  const latest = options.at('lastVersion').text ?? listed[0] ?? 'current';
  const isHere = (name: string) => site.kind(`${prefix}versioned_docs/version-${name}`) !== undefined;
  const versions = listed.filter((name) => name === latest || isHere(name));
  // A build may copy the latest version from the current docs, or choose either.
  const isSettled = !options.at('lastVersion').isComputed && isHere(latest);
  return ['current', ...versions].map((name) => {
    const path =
      options.at('versions', name, 'path').text ?? (name === latest ? '' : name.replace(/^current$/, 'next'));
    const version = { ...own, url: `${url}${path}/`.replace(/\/+/g, '/'), route: docRoute, isLatest: name === latest };
    if (name === 'current')
      return { ...version, sidebars: options.at('sidebarPath').text, translated: `${translated}/current` };
    return {
      ...version,
      folder: `${prefix}versioned_docs/version-${name}`,
      fallback: name === latest && !isSettled ? folder : undefined,
      sidebars: `${prefix}versioned_sidebars/version-${name}-sidebars.json`,
      translated: `${translated}/version-${name}`,
    };
  });
}
