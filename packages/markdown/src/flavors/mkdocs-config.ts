import type { Slugs } from '@kblint/core';
import { isRecord, paths, type Site, strings } from '@kblint/core';
import { exactKey } from '../facts/slugs.ts';
import { basePathOf } from '../links/urls.ts';
import { perSite, readSettings, record } from './site.ts';

type Settings = Record<string, unknown>;

/** Extensions and plugins come as a mapping, or as a list of names and mappings. */
function byName(value: unknown): Map<string, Settings> {
  const entries = [value ?? []]
    .flat()
    .flatMap((each): [string, unknown][] => (isRecord(each) ? Object.entries(each) : [[String(each), {}]]));
  return new Map(
    entries.map(([name, settings]) => [name.replace(/^markdown\.extensions\.|^material\//, ''), record(settings)]),
  );
}

const EMOJI = /:[a-z\d_+-]+:/g;

function slugsOf(toc: Settings, markerText: string, inherits: boolean): Slugs & { unknown?: boolean } {
  const [separator = '-'] = strings(toc.separator);
  const words = (text: string) => text.replace(/[^\p{L}\p{N}_\s-]/gu, '').toLowerCase();
  const unicode = (title: string) =>
    words(title)
      .trim()
      .replace(separator === '-' ? /[-\s]+/g : /\s+/g, separator);
  const ascii = (title: string) => unicode(title.normalize('NFKD').replace(/\P{ASCII}/gu, ''));
  const pymdownx = (title: string) => words(title.trim().normalize()).replaceAll(' ', separator);
  // The function is named by a YAML tag, which the parsed settings no longer have.
  const named =
    'slugify' in toc
      ? (/\bslugify:[ \t]*(\S+)/.exec(markerText.slice(markerText.search(/\btoc:/)))?.[1] ?? '')
      : undefined;
  const isPymdownx = named?.includes('pymdownx.slugs') === true;
  const isUnicode = named?.includes('toc.slugify_unicode') === true;
  const slug = isPymdownx ? pymdownx : isUnicode ? unicode : ascii;
  return {
    slug,
    // The pymdownx function takes what looks like a tag out of code too.
    aliases: (title) => [
      slug(title.replace(EMOJI, '')),
      slug(title.replace(/<[^<>]*>/g, '')),
      ...(inherits ? [pymdownx(title)] : []),
    ],
    repeatSeparator: '_',
    reservesIds: true,
    // Its options may keep letter case.
    key: isPymdownx ? (id) => exactKey(id.toLowerCase()) : undefined,
    unknown: named !== undefined && !isPymdownx && !isUnicode,
  };
}

function readConfig({ root, marker, markerText = '' }: Site) {
  const settings = readSettings('yaml', markerText);
  const extensions = byName(settings.markdown_extensions);
  const plugins = byName(settings.plugins);
  const inherits = 'INHERIT' in settings;
  // What cannot be seen from here may be on.
  const has = (...names: string[]) => !marker || inherits || names.some((name) => extensions.has(name));
  const [docsDir = 'docs'] = strings(settings.docs_dir);
  const snippets = extensions.get('pymdownx.snippets') ?? {};
  const snippetBases = 'base_path' in snippets ? [snippets.base_path].flat().map((base) => String(base ?? '')) : ['.'];
  const [customDir] = strings(record(settings.theme).custom_dir);
  return {
    docsDir,
    directoryUrls: settings.use_directory_urls !== false,
    base: basePathOf(strings(settings.site_url)[0]),
    themeFolder: customDir && paths.join(root, customDir),
    plugins,
    /** The scripts that may add pages. */
    scripts: [...strings(settings.hooks), ...strings(plugins.get('gen-files')?.scripts)].map((name) =>
      paths.join(root, name),
    ),
    inherits,
    hasAttributes: has('attr_list', 'extra', 'pymdownx.extra'),
    hasSnippets: has('pymdownx.snippets'),
    /** An empty one stands for the page's own folder. */
    snippetBases: snippetBases.map((base) => base.replace('$config_dir', '.').replace('$docs_dir', docsDir)),
    /** A reference link may be defined somewhere else than on its page. */
    hasCrossReferences: inherits || plugins.has('mkdocstrings') || plugins.has('autorefs') || 'auto_append' in snippets,
    slugs: slugsOf(extensions.get('toc') ?? {}, markerText, inherits),
  };
}

export const configOf = perSite(readConfig);
