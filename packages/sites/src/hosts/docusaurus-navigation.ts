import {
  type NavigationEntry,
  type NavigationFile,
  nameOf,
  plainFolder,
  type Setting,
  type SiteFiles,
  scriptNames,
} from '../kit/index.ts';
import type { Content } from './docusaurus-content.ts';

function sidebarEntries(sidebars: Setting): NavigationEntry<'doc-id'>[] {
  return sidebars.all().flatMap((at) => {
    const { parent, key, text, ancestors } = at;
    const isData = ancestors.some(
      ({ key, callee }) => key === 'customProps' || key === 'keywords' || callee !== undefined,
    );
    if (!text || !parent || isData) return [];
    const type = parent.at('type').text;
    if (parent.isList || (key === 'id' && (type === 'doc' || type === 'ref'))) return { at, syntax: 'doc-id' };
    return key === 'href' && type === 'link' && text.startsWith('/') ? { at, syntax: 'site-url' } : [];
  });
}

function barEntries(config: Setting, contents: readonly Content[]): NavigationEntry<'doc-id'>[] {
  return ['navbar', 'footer']
    .flatMap((bar) => config.first('themeConfig').at(bar).all())
    .flatMap((at) => {
      if (at.key === 'to') return { at, syntax: 'site-url' };
      const id = at.parent?.at('docsPluginId').text?.replace(/^default$/, '') || undefined;
      const docs = contents.find(({ instance, isLatest }) => isLatest && instance.id === id);
      return at.key === 'docId' && docs ? { at, syntax: 'doc-id', folder: docs.folder } : [];
    });
}

function sidebarFile(files: SiteFiles, { sidebars, folder }: Content): NavigationFile<'doc-id'> | [] {
  const names = sidebars ? [sidebars, `${sidebars}.json`, ...scriptNames(sidebars)] : [];
  const path = names.find((each) => files.kind(each) === 'file');
  if (!path) return [];
  return {
    path,
    folder,
    wholePages: true,
    entries: (settings) => sidebarEntries(path.endsWith('.json') ? settings : settings.at(0)),
    entryFor: ({ link }, { key }) => (key === 'href' ? undefined : link),
  };
}

/** Returns the sidebars, and the config with its bar and footer. */
export const navigationOf = (
  files: SiteFiles,
  marker: string,
  contents: readonly Content[],
): NavigationFile<'doc-id'>[] => [
  ...contents.flatMap((content) => sidebarFile(files, content)),
  { path: marker, wholePages: true, entries: (config) => barEntries(config, contents) },
];

/** Returns the URLs that sidebars and categories give to the index pages that they generate. */
export function generatedSlugs(files: SiteFiles, marker: string, contents: readonly Content[]): string[] {
  const categories = contents
    .flatMap(({ folder }) => files.under(folder))
    .filter((path) => nameOf(path).startsWith('_category_.'));
  return [...categories, ...navigationOf(files, marker, contents).map(({ path }) => path)]
    .flatMap((path) => files.settings(path).find('slug'))
    .flatMap(({ text }) => (text && text !== '/' ? plainFolder(`/${text}`) : []));
}
