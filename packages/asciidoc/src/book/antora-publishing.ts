import { type Edit, type FileContext, type Publishing, paths, replacing, Source, type Workspace } from '@kblint/core';
import { DataFile, type Setting } from '@kblint/data';
import { type Coordinates, componentOf, coordinatesOf, locateResource, spellResource } from './antora.ts';
import { urlOf } from './antora-urls.ts';

const ALIASES = /^:page-aliases:[ \t]*((?:.* \\\n)*.*)\n?/m;

/** Where the lines that touch a page's title end. */
const headerEnd = (text: string) => {
  const title = /^= .*(?:\n.*\S.*)*/m.exec(text);
  return title ? title.index + title[0].length : undefined;
};

/** An Antora component, as refactorings use it. The playbook decides what comes before a module in a URL. */
export function antoraPublishing({ site }: FileContext, workspace: Workspace): Publishing | undefined {
  if (site.flavor !== 'antora') return undefined;
  const placeOf = (path: string) => coordinatesOf({ site, path });
  const textAt = (path: string) => new Source(workspace.readText(path) ?? '').text;
  const top: Coordinates = { site, module: 'ROOT', relative: '', isNavigation: false };
  return {
    urlOf: (path) => urlOf(placeOf(path)),
    namesOf: (path) => [placeOf(path)?.relative ?? []].flat(),
    base: '/',
    isEntry: (_, path) => componentOf(site).navigation.includes(path),
    home: { folder: paths.join(site.root, 'modules/ROOT/pages'), extension: '.adoc' },
    newPage: () => ({ frontMatter: '', showsTitle: false }),
    layoutKeys: [],

    followMoves(pathOf) {
      const path = paths.join(site.root, site.marker ?? 'antora.yml');
      const descriptor = DataFile.read(textAt(path), 'yaml')?.settings;
      if (!descriptor) return [];
      const edits: Edit[] = [];
      const respell = ({ range }: Setting, old: string | undefined, spell: (path: string) => string | undefined) => {
        const spelled = old && pathOf(old) !== old && pathOf(site.root) === site.root ? spell(pathOf(old)) : undefined;
        if (range && spelled) edits.push(replacing(range, spelled));
      };
      const { navigation, startPage } = componentOf(site);
      for (const [index, old] of navigation.entries())
        respell(descriptor.at('nav', index), old, (each) => paths.relative(site.root, each));
      const start = locateResource(startPage, top, 'page', workspace).path;
      respell(descriptor.at('start_page'), start, (each) => spellResource(each, startPage, top, 'page'));
      return edits.length > 0 ? [{ path, edits }] : [];
    },

    redirect(from, to) {
      const place = placeOf(to);
      const alias = place?.family === 'page' && spellResource(from.path, '', place, 'page');
      if (!alias) return { advice: `Antora redirects only pages. Have the server redirect ${from.url}.` };
      const text = textAt(to);
      const [listed, end] = [ALIASES.exec(text), headerEnd(text)];
      const offset = listed ? listed.index + listed[0].trimEnd().length : (end ?? 0);
      const added = listed
        ? `${listed[1] ? ',' : ''} ${alias}`
        : end
          ? `\n:page-aliases: ${alias}`
          : `:page-aliases: ${alias}\n\n`;
      return { path: to, edits: [{ start: offset, end: offset, text: added }] };
    },

    withoutRedirect(path) {
      const [place, listed] = [placeOf(path), ALIASES.exec(textAt(path))];
      if (!place || !listed) return undefined;
      const aliases = (listed[1] ?? '')
        .replaceAll('\\\n', '')
        .split(',')
        .map((alias) => alias.trim());
      const others = aliases.filter((alias) => locateResource(alias, place, 'page', workspace).path !== path);
      const text = others.length > 0 ? `:page-aliases: ${others.join(', ')}\n` : '';
      const edit = { start: listed.index, end: listed.index + listed[0].length, text };
      return others.length < aliases.length ? { path, edits: [edit] } : undefined;
    },
  };
}
