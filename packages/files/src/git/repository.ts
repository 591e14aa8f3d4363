import { existsSync } from 'node:fs';
import { paths, UserError } from '@kblint/core';
import { decode, type TextFile } from '../encoding.ts';
import { GitCommand } from './command.ts';

/** Absolute paths. A rename is a deletion and a change. A folder, such as a submodule, stands for all that it holds. */
export interface Changes {
  changed: string[];
  deleted: string[];
}

const SUBMODULE_MODE = '160000';

const merged = (all: readonly Changes[]): Changes => ({
  changed: [...new Set(all.flatMap(({ changed }) => changed))],
  deleted: [...new Set(all.flatMap(({ deleted }) => deleted))],
});

/** What git knows about the working tree that holds a folder. */
export class Repository {
  /** Reached from the folder, and not as git spells it, so that it agrees with kblint's paths under a linked folder. */
  readonly root: string;
  readonly #git: GitCommand;

  /** `way` leads from the folder up to the top. */
  constructor(cwd: string, way?: string) {
    this.#git = new GitCommand(cwd);
    this.root = paths.join(cwd, (way ?? this.#git.run('rev-parse', '--show-cdup').trim()) || '.');
  }

  static around(cwd: string): Repository | undefined {
    const [isInside, way = ''] =
      new GitCommand(cwd).ask('rev-parse', '--is-inside-work-tree', '--show-cdup')?.split('\n') ?? [];
    return isInside === 'true' ? new Repository(cwd, way) : undefined;
  }

  /** Only the id that this returns is ever handed to another git command. */
  #commit(ref: string): string | undefined {
    const id = ref.startsWith('-') ? undefined : this.#git.ask('rev-parse', '--verify', '--quiet', `${ref}^{commit}`);
    return id && /^[0-9a-f]+$/.test(id) ? id : undefined;
  }

  /** Where the branch left `ref`, so that what has landed there since does not count as a change here. */
  #forkPoint(ref: string): string {
    const commit = this.#commit(ref);
    if (!commit)
      throw new UserError(
        `--changed: "${ref}" is neither a path nor a commit that git knows. Check it, or fetch it if the clone is shallow.`,
      );
    const base = this.#git.ask('merge-base', commit, 'HEAD');
    if (base || this.#git.ask('rev-parse', '--is-shallow-repository') !== 'true') return base ?? commit;
    throw new UserError(
      `--changed: this clone is shallow, and has no merge base of HEAD and "${ref}". Run "git fetch --unshallow", or in GitHub Actions check out with "fetch-depth: 0".`,
    );
  }

  #files(...which: string[]): string[] {
    return this.#git.list('ls-files', ...which, '--full-name', ':/').map((name) => paths.join(this.root, name));
  }

  #diff(...args: string[]): Changes {
    const flags = ['--raw', '--no-abbrev', '--no-renames', '--no-relative', '--ignore-submodules=none'];
    const found = this.#git.list('diff', ...flags, ...args, '--');
    const own: Changes = { changed: [], deleted: [] };
    const all = [own];
    for (let index = 0; index < found.length; index += 2) {
      const [, mode, before = '', , status] = (found[index] as string).split(' ');
      const path = paths.join(this.root, found[index + 1] as string);
      own[status === 'D' ? 'deleted' : 'changed'].push(path);
      const submodule = mode === SUBMODULE_MODE && existsSync(`${path}/.git`) && Repository.around(path);
      if (submodule) all.push(submodule.#changesFrom(submodule.#commit(before)));
    }
    return merged(all);
  }

  /** Without a commit to start from, every file is new. */
  #changesFrom(base: string | undefined): Changes {
    const tracked = base ? this.#diff(base) : { changed: this.#files('--cached'), deleted: this.#files('--deleted') };
    return merged([this.staged(), tracked, { changed: this.#files('--others', '--exclude-standard'), deleted: [] }]);
  }

  staged(): Changes {
    return this.#diff('--cached');
  }

  /** Starts to list what is neither in the index nor ignored. A folder that holds nothing else stands for its files. */
  startUntracked(): () => Promise<string[]> {
    const flags = ['--others', '--exclude-standard', '--directory', '--no-empty-directory', '--full-name'];
    const list = this.#git.startList('ls-files', ...flags, ':/');
    return async () => (await list()).map((name) => paths.join(this.root, name));
  }

  /** All that is staged, unstaged or untracked, and with a ref, all that was committed since the branch left it. */
  changesSince(ref?: string): Changes & { base?: string } {
    const base = ref === undefined ? this.#commit('HEAD') : this.#forkPoint(ref);
    return { ...this.#changesFrom(base), base };
  }

  /** Returns the new paths, by the old, of the tracked files that git takes to have moved since a commit. */
  movesSince(commit: string): Map<string, string> {
    const flags = ['--name-status', '--find-renames', '--diff-filter=R', '--no-relative'];
    const found = this.#git.list('diff', ...flags, commit, '--');
    const pathAt = (index: number) => paths.join(this.root, found[index] as string);
    const moves = new Map<string, string>();
    for (let index = 0; index < found.length; index += 3) moves.set(pathAt(index + 1), pathAt(index + 2));
    return moves;
  }

  /** The text that files have in a commit. One that it lacks is left out. */
  textsAt(commit: string, files: readonly string[]): Map<string, TextFile> {
    const wanted = files.filter((path) => paths.isInside(this.root, path) && !/[\r\n]/.test(path));
    const input = wanted.map((path) => `${commit}:${paths.relative(this.root, path)}\n`).join('');
    const output = (input && this.#git.pipe(input, 'cat-file', '--batch')) || Buffer.alloc(0);
    const texts = new Map<string, TextFile>();
    let at = 0;
    for (const path of wanted) {
      const start = output.indexOf('\n', at) + 1;
      if (start === 0) break;
      const [, type, size] = /^[\da-f]+ (\w+) (\d+)\n$/.exec(output.toString('latin1', at, start)) ?? [];
      at = size === undefined ? start : start + Number(size) + 1;
      const file = type === 'blob' && decode(output.subarray(start, at - 1));
      if (file) texts.set(path, file);
    }
    return texts;
  }
}
