import type { NavigationEntry, NavigationFile, Setting, SiteFiles } from '../kit/index.ts';
import type { Content } from './docusaurus-content.ts';

function sidebarEntries(sidebars: Setting): NavigationEntry[] {
  return sidebars.all().flatMap((at) => {
    const { parent, key, text, ancestors } = at;
    if (
      !text ||
      !parent ||
      ancestors.some((each) => /^(?:customProps|keywords)$/.test(each.key) || each.at('()').exists)
    )
      return [];
    const type = parent.at('type').text;
    if (parent.isList || (key === 'id' && (type === 'doc' || type === 'ref'))) return { at, syntax: 'doc-id' };
    return key === 'href' && type === 'link' && text.startsWith('/') ? { at, syntax: 'site-url' } : [];
  });
}

function barEntries(config: Setting, contents: readonly Content[]): NavigationEntry[] {
  return ['navbar', 'footer']
    .flatMap((bar) => config.first('themeConfig').at(bar).all())
    .flatMap((at) => {
      if (at.key === 'to') return { at, syntax: 'site-url' };
      const id = at.parent?.at('docsPluginId').text?.replace(/^default$/, '') || undefined;
      const docs = contents.find(({ instance, isLatest }) => isLatest && instance.id === id);
      return at.key === 'docId' && docs ? { at, syntax: 'doc-id', folder: docs.folder } : [];
    });
}

export function navigationOf(
  files: SiteFiles,
  marker: string | undefined,
  contents: readonly Content[],
): NavigationFile[] {
  const sidebars = contents.flatMap(({ sidebars: name, folder }): NavigationFile[] => {
    const path =
      name &&
      ['', '.js', '.ts', '.json', '.mjs', '.cjs']
        .map((ending) => name + ending)
        .find((each) => files.kind(each) === 'file');
    return path
      ? [
          {
            path,
            folder,
            wholePages: true,
            entries: (settings) => sidebarEntries(path.endsWith('.json') ? settings : settings.at(0)),
            entryFor: ({ link }, { key }) => (key === 'href' ? undefined : link),
          },
        ]
      : [];
  });
  return marker
    ? [...sidebars, { path: marker, wholePages: true, entries: (config) => barEntries(config, contents) }]
    : sidebars;
}

/** The URLs that sidebars and categories give to the index pages that they generate. */
export function generatedSlugs(files: SiteFiles, marker: string | undefined, contents: readonly Content[]): string[] {
  const categories = contents
    .flatMap(({ folder }) => files.under(folder))
    .filter((path) => /\/_category_\.\w+$/.test(path));
  return [...categories, ...navigationOf(files, marker, contents).map(({ path }) => path)].flatMap((path) =>
    Array.from(files.text(path).matchAll(/\bslug["']?:\s*["']?\/?([^\s"',]*[^\s"',/])/g), ([, slug]) => `/${slug}`),
  );
}
