import { type FileContext, paths, type Workspace } from '@kblint/core';
import { isSourceFile, readDocComments } from './doc-comments.ts';
import { entryRoot } from './manifest.ts';
import { type EntryRecord, recordsIn } from './records.ts';

export interface LocatedEntry extends EntryRecord {
  /** Absolute. */
  path: string;
}

/** Entries in reading order, to be looked up by display id or `Id`. */
class EntryIndex {
  readonly #byName = new Map<string, LocatedEntry>();
  readonly #repeated = new Set<string>();

  constructor(readonly entries: readonly LocatedEntry[]) {
    for (const entry of entries) {
      for (const name of new Set([entry.displayId, entry.id ?? entry.displayId])) {
        if (this.#byName.has(name)) this.#repeated.add(name);
        else this.#byName.set(name, entry);
      }
    }
  }

  /** The first entry of that name. */
  find(name: string): LocatedEntry | undefined {
    return this.#byName.get(name);
  }

  isRepeated(name: string): boolean {
    return this.#repeated.has(name);
  }
}

const locate = (records: readonly EntryRecord[], path: string) => records.map((record) => ({ ...record, path }));

/** The entries of one MarkSpec project. Source files are read only if the documents do not have the answer. */
export class Catalogue {
  readonly inDocuments: EntryIndex;
  #sources: { index: EntryIndex; annotations: LocatedEntry[] } | undefined;

  constructor(
    private readonly workspace: Workspace,
    readonly root: string,
  ) {
    const files = workspace.filesWithFacts(root);
    this.inDocuments = new EntryIndex(files.flatMap(({ facts, path }) => locate(recordsIn(facts), path)));
  }

  #readSources() {
    const { workspace } = this;
    const files = workspace
      .filesUnder(this.root)
      .filter((path) => isSourceFile(path) && !workspace.isIgnored(path))
      .map((path) => ({ path, ...readDocComments(workspace.readText(path) ?? '') }));
    return {
      index: new EntryIndex(files.flatMap(({ entries, path }) => locate(entries, path))),
      annotations: files.flatMap(({ annotations, path }) => locate(annotations, path)),
    };
  }

  get inSources(): EntryIndex {
    this.#sources ??= this.#readSources();
    return this.#sources.index;
  }

  /** Code that links to entries without being one. */
  get annotations(): readonly LocatedEntry[] {
    this.#sources ??= this.#readSources();
    return this.#sources.annotations;
  }

  get entries(): LocatedEntry[] {
    return this.inDocuments.entries.concat(this.inSources.entries);
  }

  /** The entry with this display id or `Id`. */
  find(name: string): LocatedEntry | undefined {
    return this.inDocuments.find(name) ?? this.inSources.find(name);
  }

  isRepeated(name: string): boolean {
    return this.inDocuments.isRepeated(name) || this.inSources.isRepeated(name) || this.#isInBoth(name);
  }

  #isInBoth(name: string): boolean {
    return this.inDocuments.find(name) !== undefined && this.inSources.find(name) !== undefined;
  }
}

const newCatalogue = (workspace: Workspace, root: string) => new Catalogue(workspace, root);

export const catalogueAt = (workspace: Workspace, root: string): Catalogue => workspace.view(newCatalogue, root);

type FileLocation = Pick<FileContext, 'path' | 'root'>;

export const rootFor = (workspace: Workspace, { path, root }: FileLocation): string =>
  entryRoot(workspace, paths.dirname(path), root);

/** The entries that a file can refer to. Call it inside `workspace.settle`, as all that reads facts. */
export const catalogueFor = (workspace: Workspace, file: FileLocation): Catalogue =>
  catalogueAt(workspace, rootFor(workspace, file));
