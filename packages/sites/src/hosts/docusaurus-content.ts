import type { Page, PageFolder, Setting, SiteSource } from '../kit/index.ts';

// The folders that Docusaurus's three content plugins publish.

/** Dates and versions, such as `2021-11-notes` and `1.2-notes`, are no number prefixes. */
const withoutNumber = (name: string) =>
  /^\d+[-_.]\d/.test(name) ? name : name.replace(/^\d+\s*[-_.]+\s*(?=[^-_.\s])/, '');
const isPartial = ({ name }: Page) => /(?:^|\/)_/.test(name);

function namesOf(page: Page): string[] {
  const written = page.stem.split('/');
  return page.setting('parse_number_prefixes').value === false ? written : written.map(withoutNumber);
}

/** What sidebars call a doc. */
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

function postRoute(page: Page): string | undefined {
  const dated = page.stem.replace(/\/index$/, '').replace(/^(.*?)(\d{4})[-/](\d\d?)[-/](\d\d?)[-/]?/, '$2/$3/$4/$1');
  return isPartial(page) ? undefined : (page.setting('slug').text ?? dated);
}

const pageRoute = (page: Page) =>
  isPartial(page) ? undefined : (page.setting('slug').text ?? page.stem.replace(/(?<=^|\/)index$/, ''));

export interface Instance {
  kind: 'docs' | 'blog' | 'pages';
  id?: string;
  options: Setting;
}

export function instancesOf(config: Setting): Instance[] {
  const kinds = ['docs', 'blog', 'pages'] as const;
  const presets = config.first('presets').children.map((preset) => preset.at(1));
  const preset = presets.find((options) => kinds.some((kind) => options.at(kind).exists)) ?? config.at('none');
  const plugins = config
    .find('plugins')
    .flatMap(({ children }) => children)
    .flatMap((plugin) => {
      const kind = kinds.find((each) => (plugin.text ?? plugin.at(0).text)?.endsWith(`content-${each}`));
      const id = plugin.at(1, 'id').text;
      return kind ? { kind, id: id === 'default' ? undefined : id, options: plugin.at(1) } : [];
    });
  const inPreset = kinds.filter(
    (kind) => preset.at(kind).value !== false && !plugins.some((each) => each.kind === kind && !each.id),
  );
  return [...inPreset.map((kind) => ({ kind, options: preset.at(kind) })), ...plugins];
}

/** A page folder, and for docs the sidebars that go with it. */
export interface Content extends PageFolder {
  instance: Instance;
  sidebars?: string;
  /** The version that a plain URL leads to. */
  isLatest?: boolean;
  /** Where its translations lie below `i18n/LOCALE`. */
  translated: string;
}

export function contentOf(site: SiteSource, instance: Instance): Content[] {
  const { kind, id, options } = instance;
  const folder = options.at('path').text?.replace(/^\.\/|\/$/g, '') || (kind === 'pages' ? 'src/pages' : kind);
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
