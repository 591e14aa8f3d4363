import { foldersUpToRepository, paths, recordOf, UserError } from '@kblint/core';
import { DataFile } from '@kblint/data';
import type { ConfigFiles } from '../config-file.ts';
import { literalGlob } from '../markdownlint/ignores.ts';
import type { migrateMarkdownlint } from '../markdownlint/migrate.ts';

export type Disk = Parameters<typeof migrateMarkdownlint>[0];
export type Data = Readonly<Record<string, unknown>>;

export interface Found {
  path: string;
  /** From the working folder. */
  name: string;
  folder: string;
  data: unknown;
}

/** A file's name, or for a file that several tools share, its name and the keys down to this tool's part. */
export type Place = string | readonly [name: string, ...keys: string[]];

const parseRelaxed = (text: string): unknown => DataFile.read(text, 'json5')?.settings.value;

/** What lies in and below the working folder, for those who look there for other tools' configs. */
export class ConfigSearch {
  readonly cwd: string;
  readonly reader: ConfigFiles;
  /** Each before those below it. */
  readonly folders: readonly string[];
  /** From the working folder. */
  readonly markdownFiles: readonly string[];
  /** What cannot be carried over, each with its file. */
  readonly lost: string[] = [];

  constructor(readonly disk: Disk) {
    const { cwd, tree, ignoreFiles } = disk;
    this.cwd = cwd;
    this.reader = disk.configs.readerFor();
    this.folders = [...tree.folders(cwd, (folder) => !ignoreFiles.match(folder, true))].sort();
    this.markdownFiles = this.folders.flatMap((folder) =>
      [...(tree.list(folder) ?? [])].flatMap(([name, kind]) =>
        kind === 'file' && /\.(?:mdx?|markdown)$/i.test(name) ? disk.relative(paths.join(folder, name)) : [],
      ),
    );
  }

  /** The working folder, and those above it up to the root of the repository, nearest first. */
  get outwards(): string[] {
    return foldersUpToRepository(this.disk.tree, this.cwd);
  }

  lose(name: string, note: string): void {
    this.lost.push(`${name}: ${note}`);
  }

  /** One config that cannot be read should not keep the others from being carried over. */
  async read(path: string): Promise<unknown> {
    try {
      return await this.reader.read(path);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      const data = /(?:rc|\.json5)$/.test(path) ? parseRelaxed(this.disk.tree.readText(path) ?? '') : undefined;
      if (data === undefined) this.lost.push(error.message);
      return data;
    }
  }

  /** The first of these configs that a folder holds. */
  async find(folder: string, places: readonly Place[]): Promise<Found | undefined> {
    const { tree } = this.disk;
    for (const [file = '', ...keys] of places.map((place) => [place].flat())) {
      const path = paths.join(folder, file);
      if (tree.kindAt(folder, file) !== 'file' || !keys.every((key) => tree.readText(path)?.includes(key))) continue;
      const data = keys.reduce((part, key) => recordOf(part)[key], await this.read(path));
      if (data !== undefined) return { path, name: this.disk.relative(path), folder, data };
    }
    return undefined;
  }

  async findAll(places: readonly Place[], folders = this.folders): Promise<Found[]> {
    const all: Found[] = [];
    for (const folder of folders) {
      const found = await this.find(folder, places);
      if (found) all.push(found);
    }
    return all;
  }

  /** A pattern of a config in some folder, as the working folder's config has to spell it. */
  rebase(pattern: string, folder: string): string | undefined {
    if (folder === this.cwd) return pattern;
    const [, negation = '', glob = ''] = /^(!?)(.*)$/s.exec(pattern) ?? [];
    const anchored = /\/./.test(glob) ? glob.replace(/^\.?\//, '') : `**/${glob}`;
    if (paths.isInside(this.cwd, folder)) return `${negation}${literalGlob(this.disk.relative(folder))}/${anchored}`;
    const way = `${paths.relative(folder, this.cwd)}/`;
    if (anchored.startsWith(way)) return `${negation}/${anchored.slice(way.length)}`;
    return anchored.startsWith('**/') ? pattern : undefined;
  }

  rebaseAll(patterns: readonly string[], folder: string): string[] {
    return patterns.flatMap((pattern) => this.rebase(pattern, folder) ?? []);
  }

  /** The patterns of a file like `.gitignore`. */
  ignorePatterns(folder: string, name: string): string[] | undefined {
    const lines = this.disk.tree.readText(paths.join(folder, name))?.split(/\r\n?|\n/);
    const patterns = lines?.map((line) => line.trim()).filter((line) => /^[^#]/.test(line));
    return (
      patterns &&
      this.rebaseAll(
        patterns.map((each) => each.replace(/(?<!\\)[{}()]/g, '\\$&')),
        folder,
      )
    );
  }
}
