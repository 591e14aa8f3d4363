import { type FileContext, type Host, paths, type Site, type SiteConfig } from '@kblint/core';
import type { HostDefinition } from '../description.ts';
import { PlainSite } from '../infer/plain-site.ts';
import { escapeRegExp } from '../resolve/urls.ts';
import { describeCustomSite } from '../site/custom-site.ts';
import { DescribedSite } from '../site/described-site.ts';
import type { Disk } from '../site/site-files.ts';
import { openSite } from './open-site.ts';

/** What the config says about a file. */
export interface SiteRequest {
  /** In order of precedence. The first without markers is the default. */
  hosts: readonly Host[];
  /** For a language that has no hosts. */
  languageName: string;
  /** One that the hosts lack is meant for another language. */
  flavor?: string;
  /** The project root. */
  root: string;
  /** The `sites` key, and the folder that its paths start from. */
  described?: { sites: readonly SiteConfig[]; folder: string };
}

export type Placement = Pick<FileContext, 'site' | 'syntax' | 'publisher'>;

/** The folders in which a site's config is usually kept when it is not above the pages. */
const SITE_FOLDER =
  /^(?:(?:.*[-_.])?(?:web)?site|www|web|docs?(?:[-_].*)?|documentation|docusaurus|vitepress|mkdocs|hugo|en)$/i;
const WORKSPACE_FOLDER = /^(?:apps|packages|sites)$/;
const MOST_FOLDERS = 60;

const describes = (host: Host): host is HostDefinition => 'describe' in host;

/** A marker's name may hold one `*`. */
export function fitsMarker(name: string, marker: string): boolean {
  const [start = '', end] = marker.split('*');
  return end === undefined ? name === marker : name.startsWith(start) && name.slice(start.length).endsWith(end);
}

const markerPatterns = new WeakMap<readonly Host[], RegExp>();

/** One look at a folder's names rules out all hosts for most folders. */
function mayHoldMarker(names: Iterable<string>, hosts: readonly Host[]): boolean {
  let pattern = markerPatterns.get(hosts);
  if (!pattern) {
    const starts = hosts.flatMap(({ markers }) => markers.map((marker) => marker.replace(/\/.*/, '')));
    pattern = new RegExp(`^(?:${starts.map((name) => name.split('*').map(escapeRegExp).join('.*')).join('|')})$`);
    markerPatterns.set(hosts, pattern);
  }
  for (const name of names) if (pattern.test(name)) return true;
  return false;
}

/** Finds the site that a document belongs to: by the markers above it, or as the pages of a site beside it. */
export class SiteFinder {
  readonly #sites = new Map<string, Site | undefined>();
  readonly #repositories = new Map<string, string | undefined>();
  readonly #custom = new Map<SiteConfig, DescribedSite>();
  readonly #byHosts = new WeakMap<readonly Host[], Map<string, Site[]>>();

  constructor(private readonly disk: Disk) {}

  /** Every site that has been found so far. */
  get sites(): Site[] {
    return [...this.#sites.values(), ...this.#custom.values()].flatMap((site) => site ?? []);
  }

  /** The folder and those above it, up to the root of its repository. */
  *#upwards(folder: string): Iterable<string> {
    for (let current = folder; ; current = paths.dirname(current)) {
      yield current;
      if (current === paths.dirname(current) || this.disk.list(current)?.has('.git')) return;
    }
  }

  repositoryOf(folder: string): string | undefined {
    if (!this.#repositories.has(folder))
      this.#repositories.set(
        folder,
        [...this.#upwards(folder)].find((each) => this.disk.list(each)?.has('.git')),
      );
    return this.#repositories.get(folder);
  }

  /** Looks at the first name in the folder's listing, which is usually known already. */
  #has(folder: string, marker: string): boolean {
    const slash = marker.indexOf('/');
    if (!this.disk.list(folder)?.has(slash < 0 ? marker : marker.slice(0, slash))) return false;
    return slash < 0 || this.#has(paths.join(folder, marker.slice(0, slash)), marker.slice(slash + 1));
  }

  #namesLike(folder: string, marker: string): string[] {
    if (!marker.includes('*')) return [marker];
    return [...(this.disk.list(folder)?.keys() ?? [])].filter((name) => fitsMarker(name, marker)).sort();
  }

  #open(host: Host, root: string, marker?: string): Site | undefined {
    const key = `${host.name}\0${root}\0${marker}`;
    if (this.#sites.has(key)) return this.#sites.get(key);
    const limit = this.repositoryOf(root) ?? paths.dirname(paths.dirname(root));
    const site = describes(host)
      ? openSite(host, this.disk, root, marker, limit)
      : { flavor: host.name, root, marker, markerText: marker && this.disk.readText(paths.join(root, marker)) };
    this.#sites.set(key, site);
    return site;
  }

  #remember(hosts: readonly Host[], key: string, find: () => Site[]): Site[] {
    const known = this.#byHosts.get(hosts) ?? new Map<string, Site[]>();
    this.#byHosts.set(hosts, known);
    const sites = known.get(key) ?? find();
    known.set(key, sites);
    return sites;
  }

  /** The sites whose markers lie in a folder. */
  sitesIn(folder: string, hosts: readonly Host[]): Site[] {
    return this.#remember(hosts, folder, () =>
      (mayHoldMarker(this.disk.list(folder)?.keys() ?? [], hosts) ? hosts : []).flatMap((host) => {
        for (const marker of host.markers.flatMap((each) => this.#namesLike(folder, each))) {
          const site = this.#has(folder, marker) && this.#open(host, folder, marker);
          if (site) return site;
        }
        return [];
      }),
    );
  }

  /** The nearest folder with a config, a host's marker or `.git`. */
  projectRoot(folder: string, configFolder: string | undefined, hosts: readonly Host[]): string | undefined {
    for (const current of this.#upwards(folder)) {
      if (current === configFolder || this.disk.list(current)?.has('.git') || this.sitesIn(current, hosts).length > 0)
        return current;
    }
    return undefined;
  }

  #subfolders(folder: string, accept: (name: string) => boolean): string[] {
    const names = [...(this.disk.list(folder) ?? [])].filter(([name, kind]) => kind === 'folder' && accept(name));
    return names.slice(0, MOST_FOLDERS).map(([name]) => paths.join(folder, name));
  }

  /** The sites in a folder's subfolders. All of the repository's top is looked at. */
  #sitesBelow(folder: string, hosts: readonly Host[], top: string): Site[] {
    const isUsual = (name: string) => SITE_FOLDER.test(name);
    const near = this.#subfolders(
      folder,
      (name) => isUsual(name) || (folder === top && !/^\.|^node_modules$/.test(name)),
    );
    const holders = near.filter((each) => isUsual(paths.basename(each)) || WORKSPACE_FOLDER.test(paths.basename(each)));
    const deeper = folder === top ? holders.flatMap((each) => this.#subfolders(each, isUsual)) : [];
    return [...near, ...deeper].flatMap((each) => this.sitesIn(each, hosts));
  }

  /** Those of them that have pages outside themselves. */
  #claimants(folder: string, hosts: readonly Host[], top: string): Site[] {
    return this.#remember(hosts, `${folder}\0${top}`, () =>
      this.#sitesBelow(folder, hosts, top).filter(
        (site) => site instanceof DescribedSite && site.sections.some(({ path }) => !paths.isInside(site.root, path)),
      ),
    );
  }

  /** The sites that the config describes, and those at the top of a repository or near it. */
  nearTop(top: string, request: SiteRequest): Site[] {
    const { described, hosts } = request;
    const byUser = described?.sites.flatMap(
      ({ pages }) => this.#describedByUser(paths.join(described.folder, pages), request) ?? [],
    );
    const found = this.#remember(hosts, `${top}\0top`, () => [
      ...this.sitesIn(top, hosts),
      ...this.#sitesBelow(top, hosts, top),
    ]);
    return [...(byUser ?? []), ...found];
  }

  /** The sites that a folder's files may belong to: those of the nearest marker above it, then those beside it. */
  around(folder: string, hosts: readonly Host[], root: string): Site[] {
    return this.#remember(hosts, `${folder}\0around\0${root}`, () => {
      const above = [...this.#upwards(folder)];
      const top = this.repositoryOf(folder) ?? root;
      const nearest = above.map((each) => this.sitesIn(each, hosts)).filter(({ length }) => length > 0);
      const beside = hosts.some(describes)
        ? above.filter((each) => paths.isInside(top, each)).flatMap((each) => this.#claimants(each, hosts, top))
        : [];
      return [...new Set([...nearest.flat(), ...beside])];
    });
  }

  /** Of the sites that publish a file, the one whose page folder is nearest to it. Failing any, the nearest above. */
  #detect(path: string, { hosts, root }: SiteRequest, flavor?: string): Site | undefined {
    const sites = this.around(paths.dirname(path), hosts, root).filter((site) => !flavor || site.flavor === flavor);
    const nearest = sites.find((site) => paths.isInside(site.root, path));
    let [best, depth] = [nearest, -1];
    for (const site of sites) {
      const folder = site instanceof DescribedSite ? site.sectionOf(path)?.path : site.root;
      // A site further up does not get what a nearer one leaves out, unless it names a folder within that.
      const isOutranked =
        folder &&
        nearest &&
        site !== nearest &&
        !paths.isInside(nearest.root, folder) &&
        paths.isInside(site.root, path);
      if (folder && folder.length > depth && !isOutranked) [best, depth] = [site, folder.length];
    }
    return best;
  }

  #describedByUser(path: string, { described, hosts }: SiteRequest): DescribedSite | undefined {
    if (!described || !hosts.some(describes)) return undefined;
    const { sites, folder } = described;
    const [config] = sites
      .filter(({ pages }) => paths.isInside(paths.join(folder, pages), path))
      .sort((a, b) => paths.join(folder, b.pages).length - paths.join(folder, a.pages).length);
    if (!config) return undefined;
    const inputs = new Map([['sites', JSON.stringify(sites)]]);
    const site =
      this.#custom.get(config) ??
      new DescribedSite({ flavor: 'custom', root: folder }, describeCustomSite(config, sites), { inputs });
    this.#custom.set(config, site);
    return site;
  }

  #default(path: string, request: SiteRequest, infers: boolean): Site {
    const host = request.hosts.find(({ markers }) => markers.length === 0);
    const root = this.repositoryOf(paths.dirname(path)) ?? request.root;
    const flavor = host?.name ?? request.languageName;
    const key = `${flavor}\0${root}\0${infers}`;
    const owns = (each: string) => !this.#describedByUser(each, request) && !this.#detect(each, request);
    const site =
      this.#sites.get(key) ?? (flavor === 'github' ? new PlainSite(root, infers, this.disk, owns) : { flavor, root });
    this.#sites.set(key, site);
    return site;
  }

  /** A host that is known by the name of its root folder, as a clone of a wiki is. */
  #byFolderName(path: string, { hosts, root }: SiteRequest): Site | undefined {
    const top = this.repositoryOf(paths.dirname(path)) ?? root;
    const host = hosts.find((each) => describes(each) && each.rootName?.test(paths.basename(top)));
    return host && this.#open(host, top);
  }

  place(path: string, request: SiteRequest): Placement {
    const syntaxOn = (site: Site) =>
      site instanceof DescribedSite || site instanceof PlainSite ? site.syntaxOf(path) : undefined;
    const byUser = this.#describedByUser(path, request);
    const real =
      byUser ??
      this.#detect(path, request) ??
      this.#byFolderName(path, request) ??
      this.#default(path, request, request.hosts.some(describes));
    const guard = real instanceof PlainSite ? real.publisherOf(path) : undefined;
    const chosen = request.flavor && request.hosts.find(({ name }) => name === request.flavor);
    if (!chosen || (chosen.name === real.flavor && chosen.markers.length > 0))
      return { site: real, syntax: syntaxOn(real), publisher: guard };
    const isDefault = chosen.markers.length === 0 && !describes(chosen);
    const site =
      (!isDefault && (this.#detect(path, request, chosen.name) ?? this.#open(chosen, request.root))) ||
      this.#default(path, request, false);
    const isPublished = real instanceof DescribedSite && real.sectionOf(path);
    return { site, syntax: syntaxOn(site), publisher: isPublished ? syntaxOn(real) : guard };
  }
}
