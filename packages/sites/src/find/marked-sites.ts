import { foldersUpToRepository, type Host, paths, remember, repositoryAround, type Site } from '@kblint/core';
import { DescribedSite } from '../site/described-site.ts';
import type { Disk } from '../site/site-files.ts';
import { markersIn, mayHoldMarker } from './markers.ts';
import { describes, openSite } from './open-site.ts';

/** A site's config that is not above its pages usually lies in a folder such as `website` or `docs-site`. */
const SITE_FOLDER =
  /^(?:(?:.*[-_.])?(?:web)?site|www|web|docs?(?:[-_].*)?|documentation|docusaurus|vitepress|mkdocs|hugo|en)$/i;
const WORKSPACE_FOLDER = /^(?:apps|packages|sites)$/;
/** Each folder that is looked into costs a listing at every start. */
const MOST_FOLDERS = 60;

const hasPagesOutside = (site: Site) =>
  site instanceof DescribedSite && site.sections.some(({ path }) => !paths.isInside(site.root, path));

/** This finds sites by their markers, and opens each once. */
export class MarkedSites {
  readonly #opened = new Map<string, Site | undefined>();
  readonly #searches = new WeakMap<readonly Host[], Map<string, Site[]>>();

  constructor(private readonly disk: Disk) {}

  get opened(): Site[] {
    return [...this.#opened.values()].flatMap((site) => site ?? []);
  }

  /** Returns the host's site at a root, or nothing if the marker is another tool's. */
  open(host: Host, root: string, marker?: string): Site | undefined {
    const key = `${host.name}\0${root}\0${marker}`;
    return remember(this.#opened, key, () => openSite(host, this.disk, root, marker));
  }

  #remember(hosts: readonly Host[], key: string, search: () => Site[]): Site[] {
    const known = remember(this.#searches, hosts, () => new Map());
    return remember(known, key, search);
  }

  /** Returns the sites whose markers lie in a folder. */
  inFolder(folder: string, hosts: readonly Host[]): Site[] {
    return this.#remember(hosts, folder, () =>
      (mayHoldMarker(this.disk, folder, hosts) ? hosts : []).flatMap((host) => {
        for (const marker of markersIn(this.disk, folder, host)) {
          const site = this.open(host, folder, marker);
          if (site) return site;
        }
        return [];
      }),
    );
  }

  #subfolders(folder: string, accepts: (name: string) => boolean): string[] {
    const names = [...(this.disk.list(folder) ?? [])].filter(([name, kind]) => kind === 'folder' && accepts(name));
    return names.slice(0, MOST_FOLDERS).map(([name]) => paths.join(folder, name));
  }

  /** Returns the sites in the subfolders with the usual names. At a repository's top, any subfolder may hold one. */
  below(folder: string, hosts: readonly Host[], isTop: boolean): Site[] {
    return this.#remember(hosts, `${folder}\0${isTop}`, () => {
      const isUsual = (name: string) => SITE_FOLDER.test(name);
      const isListed = (name: string) => !name.startsWith('.') && name !== 'node_modules';
      const near = this.#subfolders(folder, (name) => isUsual(name) || (isTop && isListed(name)));
      const holders = near.filter(
        (each) => isUsual(paths.basename(each)) || WORKSPACE_FOLDER.test(paths.basename(each)),
      );
      const deeper = isTop ? holders.flatMap((each) => this.#subfolders(each, isUsual)) : [];
      return [...near, ...deeper].flatMap((each) => this.inFolder(each, hosts));
    });
  }

  /** Returns the sites that a folder's files may belong to: those above it, the nearest first, then those beside it. */
  around(folder: string, hosts: readonly Host[], root: string): Site[] {
    return this.#remember(hosts, `${folder}\0around\0${root}`, () => {
      const above = foldersUpToRepository(this.disk, folder);
      const top = repositoryAround(this.disk, folder) ?? root;
      const searched = hosts.some(describes) ? above.filter((each) => paths.isInside(top, each)) : [];
      const beside = searched.flatMap((each) => this.below(each, hosts, each === top)).filter(hasPagesOutside);
      return [...new Set([...above.flatMap((each) => this.inFolder(each, hosts)), ...beside])];
    });
  }
}
