import { type Host, type Language, paths, type Site } from '@kblint/core';
import type { FileTree } from '@kblint/files';

/** Finds the host that a folder's documents are written for, by its marker files. */
export class Sites {
  readonly #sites = new Map<string, Site>();

  constructor(private readonly tree: FileTree) {}

  /** The folder and those above it, up to the root of its repository. */
  *#upwards(folder: string): Iterable<string> {
    for (let current = folder; ; current = paths.dirname(current)) {
      yield current;
      if (current === paths.dirname(current) || this.tree.list(current)?.has('.git')) return;
    }
  }

  #markerIn(folder: string, hosts: readonly Host[]): { flavor: string; marker: string } | undefined {
    for (const { name, markers } of hosts) {
      const marker = markers.find((each) => this.tree.kindAt(folder, each));
      if (marker) return { flavor: name, marker };
    }
    return undefined;
  }

  repositoryOf(folder: string): string | undefined {
    for (const current of this.#upwards(folder)) if (this.tree.list(current)?.has('.git')) return current;
    return undefined;
  }

  /** The nearest folder with a config, a host's marker or `.git`. */
  projectRoot(folder: string, configFolder: string | undefined, hosts: readonly Host[]): string | undefined {
    for (const current of this.#upwards(folder)) {
      if (current === configFolder || this.#markerIn(current, hosts) || this.tree.list(current)?.has('.git'))
        return current;
    }
    return undefined;
  }

  /** `flavor` comes from the config. One that the language does not know is meant for another language. */
  siteOf(folder: string, language: Language, flavor: string | undefined, projectRoot: string): Site {
    const all = language.hosts ?? [];
    const chosen = all.find(({ name }) => name === flavor);
    for (const root of this.#upwards(folder)) {
      const found = this.#markerIn(root, chosen ? [chosen] : all);
      if (found) return this.#shared({ ...found, root });
    }
    const fallback = all.find(({ markers }) => markers.length === 0);
    const host = chosen ?? fallback;
    const root = host === fallback ? (this.repositoryOf(folder) ?? projectRoot) : projectRoot;
    return this.#shared({ flavor: host?.name ?? language.name, root });
  }

  #shared(site: Site): Site {
    const key = `${site.flavor}\0${site.root}`;
    const known = this.#sites.get(key);
    if (known) return known;
    if (site.marker) site.markerText = this.tree.readText(paths.join(site.root, site.marker));
    this.#sites.set(key, site);
    return site;
  }
}
