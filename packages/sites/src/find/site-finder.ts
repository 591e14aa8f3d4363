import {
  type FileContext,
  foldersUpToRepository,
  type Host,
  paths,
  remember,
  repositoryAround,
  type Site,
  type SiteConfig,
} from '@kblint/core';
import { isMarkdown } from '@kblint/markdown';
import { outdoes, workingLinks } from '../infer/contest.ts';
import { PlainSite } from '../infer/plain-site.ts';
import { globsIn } from '../kit/index.ts';
import { describeCustomSite } from '../site/custom-site.ts';
import { DescribedSite } from '../site/described-site.ts';
import type { Disk } from '../site/site-files.ts';
import { MarkedSites } from './marked-sites.ts';
import { describes } from './open-site.ts';
import { type Choice, isEditor, ownerAmong } from './owner.ts';

/** This is what the config says about a file. */
export interface SiteRequest {
  /** They come in order of precedence, and the first without markers is the default. */
  hosts: readonly Host[];
  /** It names the site of a language that has no hosts. */
  languageName: string;
  /** A flavor that the hosts lack is meant for another language. */
  flavor?: string;
  /** This is the project root. */
  root: string;
  /** This is the `sites` key, with the folder that its paths start from. */
  described?: { sites: readonly SiteConfig[]; folder: string };
}

export type Placement = Pick<FileContext, 'site' | 'syntax' | 'publisher'>;

/** This decides which site a document belongs to: the config's, a marked one, or else the repository itself. */
export class SiteFinder {
  readonly marked: MarkedSites;
  readonly #described = new Map<SiteConfig, DescribedSite>();
  readonly #traced = new Map<string, Choice | undefined>();
  readonly #defaults = new Map<string, Site>();

  constructor(private readonly disk: Disk) {
    this.marked = new MarkedSites(disk);
  }

  /** These are the sites that have been found so far. */
  get sites(): Site[] {
    return [...this.marked.opened, ...this.#defaults.values(), ...this.#described.values()];
  }

  repositoryOf(folder: string): string | undefined {
    return this.disk.view(repositoryAround, folder);
  }

  /** Returns the nearest folder with a config, a host's marker or `.git`. */
  projectRoot(folder: string, configFolder: string | undefined, hosts: readonly Host[]): string | undefined {
    const isRoot = (each: string) => each === configFolder || this.marked.inFolder(each, hosts).length > 0;
    return foldersUpToRepository(this.disk, folder).find(isRoot) ?? this.repositoryOf(folder);
  }

  /** Returns the sites that the config describes, and those at the top of a repository or near it. */
  nearTop(top: string, request: SiteRequest): Site[] {
    const { described, hosts } = request;
    const byUser = described?.sites.flatMap(
      ({ pages }) => this.#byConfig(paths.join(described.folder, pages), request) ?? [],
    );
    return [...(byUser ?? []), ...this.marked.inFolder(top, hosts), ...this.marked.below(top, hosts, true)];
  }

  #byMarker(path: string, { hosts, root }: SiteRequest, flavor?: string): Choice | undefined {
    const sites = this.marked.around(paths.dirname(path), hosts, root);
    return ownerAmong(this.disk, flavor ? sites.filter((site) => site.flavor === flavor) : sites, path);
  }

  #byConfig(path: string, { described, hosts }: SiteRequest): DescribedSite | undefined {
    if (!described || !hosts.some(describes)) return undefined;
    const { sites, folder } = described;
    const [config] = sites
      .filter(({ pages }) => paths.isInside(paths.join(folder, pages), path))
      .sort((a, b) => paths.join(folder, b.pages).length - paths.join(folder, a.pages).length);
    if (!config) return undefined;
    const inputs = new Map([['sites', JSON.stringify(sites)]]);
    return remember(
      this.#described,
      config,
      () => new DescribedSite({ flavor: 'custom', root: folder }, describeCustomSite(config, sites), { inputs }),
    );
  }

  /** Finds a host that is known by the name of its root folder, as a clone of a wiki is. */
  #byFolderName(path: string, { hosts, root }: SiteRequest): Choice | undefined {
    const top = this.repositoryOf(paths.dirname(path)) ?? root;
    const host = hosts.find((each) => describes(each) && each.rootName?.test(paths.basename(top)));
    const site = host && this.marked.open(host, top);
    return site && { site, why: `the repository's folder is named ${paths.basename(top)}` };
  }

  /** Finds an editor whose settings the repository ignores. It wins if most links that work need it. */
  #byTrace(path: string, request: SiteRequest): Choice | undefined {
    const { hosts } = request;
    const top = this.repositoryOf(paths.dirname(path)) ?? request.root;
    if (!hosts.some(describes)) return undefined;
    return remember(this.#traced, top, () => {
      const ignored = globsIn(this.disk.readText(paths.join(top, '.gitignore')) ?? '');
      const isIgnored = (marker: string) =>
        ignored.some((glob) => `/${glob.replace(/\*$/, '')}/`.includes(`/${marker}/`));
      for (const host of hosts) {
        const marker = host.markers.find((each) => each.startsWith('.') && isIgnored(each));
        const site = marker === undefined ? undefined : this.marked.open(host, top);
        if (!site || !isEditor(site)) continue;
        const pages = this.disk.filesUnder(top).filter((each) => isMarkdown(each) && !this.#byMarker(each, request));
        const [plain = 0, own = 0] = workingLinks(this.disk, [{ flavor: 'github', root: top }, site], pages);
        const why = `.gitignore names ${marker}, and in a sample ${own} links work under it, against ${plain} on GitHub`;
        if (outdoes(own, 2 * plain)) return { site, why };
      }
      return undefined;
    });
  }

  #byDefault(path: string, request: SiteRequest, infers: boolean): Site {
    const flavor = request.hosts.find(({ markers }) => markers.length === 0)?.name ?? request.languageName;
    const root = this.repositoryOf(paths.dirname(path)) ?? request.root;
    const key = `${flavor}\0${root}\0${infers}`;
    const owns = (each: string) => !this.#byConfig(each, request) && !this.#byMarker(each, request);
    return remember(this.#defaults, key, () =>
      flavor === 'github' ? new PlainSite(root, infers, this.disk, owns) : { flavor, root },
    );
  }

  /** Returns the site that a file really belongs to, whatever flavor the config names. */
  choose(path: string, request: SiteRequest): Choice {
    const described = this.#byConfig(path, request);
    if (described) return { site: described, why: 'an entry of "sites" holds it' };
    const found = this.#byMarker(path, request) ?? this.#byFolderName(path, request) ?? this.#byTrace(path, request);
    return (
      found ?? { site: this.#byDefault(path, request, request.hosts.some(describes)), why: 'found no marker of a host' }
    );
  }

  /** Returns a file's site and syntax. Where the config names another host than the real one, that still guards fixes. */
  place(path: string, request: SiteRequest): Placement {
    const syntaxOn = (site: Site) =>
      site instanceof DescribedSite || site instanceof PlainSite ? site.syntaxOf(path) : undefined;
    const real = this.choose(path, request).site;
    const guard = real instanceof PlainSite ? real.publisherOf(path) : undefined;
    const chosen = request.hosts.find(({ name }) => name === request.flavor);
    if (!chosen || (chosen.name === real.flavor && chosen.markers.length > 0))
      return { site: real, syntax: syntaxOn(real), publisher: guard };
    const isDefault = chosen.markers.length === 0 && !describes(chosen);
    const named = isDefault
      ? undefined
      : (this.#byMarker(path, request, chosen.name)?.site ?? this.marked.open(chosen, request.root));
    const site = named ?? this.#byDefault(path, request, false);
    const isPublished = real instanceof DescribedSite && real.sectionOf(path);
    return { site, syntax: syntaxOn(site), publisher: isPublished ? syntaxOn(real) : guard };
  }
}
