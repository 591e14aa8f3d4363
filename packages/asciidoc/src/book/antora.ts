import {
  type FileContext,
  ifReadable,
  isRecord,
  parseData,
  paths,
  quote,
  recordOf,
  remember,
  type Site,
  type Workspace,
  type WorkspaceFile,
} from '@kblint/core';
import { scriptOf } from '../events.ts';
import { type CollectorScan, collectorScans } from './collector.ts';

export type Family = 'page' | 'partial' | 'example' | 'image' | 'attachment';

/** What `antora.yml` says. */
export interface Component {
  name?: string;
  version?: string;
  attributes: Record<string, unknown>;
  /** The paths of its navigation files. */
  navigation: string[];
  startPage: string;
  scans: CollectorScan[];
}

/** Where a file lies in a component. */
export interface Coordinates {
  site: Site;
  module: string;
  family?: Family;
  /** From the family's folder. */
  relative: string;
  isNavigation: boolean;
}

const components = new WeakMap<Site, Component>();

export const componentOf = (site: Site): Component => remember(components, site, () => readComponent(site));

function readComponent(site: Site): Component {
  const descriptor = ifReadable(() => parseData('yaml', site.markerText ?? ''));
  const { name, version, asciidoc, ext, nav, start_page = 'index.adoc' } = recordOf(descriptor);
  return {
    name: String(name),
    version: String(version),
    attributes: recordOf(recordOf(asciidoc).attributes),
    navigation: Array.isArray(nav) ? nav.map((each) => paths.join(site.root, String(each))) : [],
    startPage: String(start_page),
    scans: isRecord(ext) ? collectorScans(ext.collector, site.root) : [],
  };
}

/** `undefined` for a file that Antora does not read. */
export function coordinatesOf({ site, path }: Pick<FileContext, 'site' | 'path'>): Coordinates | undefined {
  if (site.flavor !== 'antora') return undefined;
  const layout = /^modules\/([^/]+)\/(?:(?:assets\/)?(page|partial|example|image|attachment)s\/)?(.+)$/;
  const [, module, family, relative] = layout.exec(paths.relative(site.root, path)) ?? [];
  const isNavigation = componentOf(site).navigation.includes(path);
  if (module && relative) return { site, module, family: family as Family | undefined, relative, isNavigation };
  return isNavigation ? { site, module: 'ROOT', relative: paths.basename(path), isNavigation } : undefined;
}

/** This is where a resource belongs, or why that lies in other sources. */
export type Located = { path: string; elsewhere?: undefined } | { path?: undefined; elsewhere: string };

const RESOURCE_ID = /^(?:([^@:$]+)@)?(?:(?:([^@:$]+):)?([^@:$]*):)?(?:(page|partial|example|image|attachment)\$)?(.+)$/;

/** The file that `version@component:module:family$path` names, or why that lies in other sources. */
export function locateResource(id: string, from: Coordinates, usual: Family, workspace: Workspace): Located {
  const [, version, component, written, family = usual, relative = ''] = RESOURCE_ID.exec(id) ?? [];
  const own = componentOf(from.site);
  if (component && component !== own.name) return { elsewhere: `it lies in another component, ${quote(component)}` };
  if (version && version !== own.version) return { elsewhere: `it lies in another version, ${quote(version)}` };
  const name = written || (component ? 'ROOT' : from.module);
  const module = paths.join(from.site.root, `modules/${name}`);
  if (workspace.kind(module) !== 'folder')
    return { elsewhere: `the module ${quote(name)} may come from other sources` };
  // A path never leaves its family: a `..` at the top stays there.
  const start = relative.startsWith('./') ? paths.dirname(`/${from.relative}`) : '/';
  const inFamily = paths.join(start, `./${relative}`).slice(1);
  const path = paths.join(module, `${family}s/${inFamily}`);
  // The layout of Antora 1 is still read.
  const formerly = paths.join(module, `${family === 'partial' ? 'pages/_' : 'assets/'}${family}s/${inFamily}`);
  const candidates = [path, formerly];
  const found = candidates.find((each) => workspace.kind(each));
  return { path: found ?? candidates.find((each) => workspace.kind(paths.dirname(each))) ?? path };
}

/** A component's navigation files and its start page. */
export function startingPoints(site: Site, workspace: Workspace): string[] {
  if (site.flavor !== 'antora') return [];
  const { navigation, startPage } = componentOf(site);
  const top = { site, module: 'ROOT', relative: '', isNavigation: false };
  return navigation.concat(locateResource(startPage, top, 'page', workspace).path ?? []);
}

/** The id for `target`, with no fewer parts than the id `like` has. */
export function spellResource(target: string, like: string, from: Coordinates, usual: Family): string | undefined {
  const to = coordinatesOf({ site: from.site, path: target });
  if (!to?.family) return undefined;
  const [, version, component, module, family, relative] = RESOURCE_ID.exec(like) ?? [];
  const staysImplied = component ? !module && to.module === 'ROOT' : !module && to.module === from.module;
  const folder = paths.dirname(`/${from.relative}`);
  const isBeside = relative?.startsWith('./') && staysImplied && paths.isInside(folder, `/${to.relative}`);
  return [
    version ? `${version}@` : '',
    component ? `${component}:` : '',
    staysImplied ? (component ? ':' : '') : `${to.module}:`,
    family || to.family !== usual ? `${to.family}$` : '',
    isBeside ? `./${paths.relative(folder, `/${to.relative}`)}` : to.relative,
  ].join('');
}

/** The resource ids in a page's `page-aliases`. */
export const aliasesOf = (file: WorkspaceFile): string[] =>
  (scriptOf(file)?.events ?? [])
    .flatMap((event) => (event.type === 'set' && event.name === 'page-aliases' && event.value?.split(',')) || [])
    .map((alias) => alias.trim().replace(/(?<!\.adoc)$/, '.adoc'));

/** A view: the pages of the component at `root`, by the paths that their `page-aliases` stand for. */
export function pagesByAlias(workspace: Workspace, root: string): Map<string, string> {
  const pages = new Map<string, string>();
  for (const path of workspace.documentsUnder(paths.join(root, 'modules'))) {
    const file = workspace.view(mentionsAliases, path) ? workspace.file(path) : undefined;
    const page = file && coordinatesOf(file);
    if (!file || page?.family !== 'page') continue;
    for (const alias of aliasesOf(file)) {
      const former = locateResource(alias, page, 'page', workspace).path;
      if (former) pages.set(former, path);
    }
  }
  return pages;
}

const mentionsAliases = (workspace: Workspace, path: string) => /page-aliases/i.test(workspace.readText(path) ?? '');
