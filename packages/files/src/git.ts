import { spawnSync } from 'node:child_process';
import { paths, UserError } from '@kblint/core';

/** Absolute paths. A rename is a deletion and a change. */
export interface Changes {
  changed: string[];
  deleted: string[];
}

function spawnGit(cwd: string, args: readonly string[]) {
  return spawnSync('git', ['--no-optional-locks', ...args], { cwd, encoding: 'utf8', maxBuffer: Infinity });
}

/** The output of a question to which git may say no. */
function ask(cwd: string, ...args: string[]): string | undefined {
  const { status, stdout } = spawnGit(cwd, args);
  return status === 0 ? stdout.trim() : undefined;
}

function git(cwd: string, ...args: string[]): string {
  const { status, stdout, stderr, error } = spawnGit(cwd, args);
  if (status === 0) return stdout;
  const cause = error ? 'git cannot be started' : stderr.trim().split('\n')[0];
  throw new UserError(`Cannot ask git what changed in ${cwd} (${cause}). Run in a git repository, or name the files.`);
}

const fields = (output: string): string[] => output.split('\0').slice(0, -1);

/** What git knows about the working tree that holds a folder. */
export class Repository {
  /** Reached from the folder, and not as git spells it, so that it agrees with kblint's paths under a linked folder. */
  readonly root: string;

  constructor(private readonly cwd: string) {
    this.root = paths.join(cwd, git(cwd, 'rev-parse', '--show-cdup').trim() || '.');
  }

  static around(cwd: string): Repository | undefined {
    return ask(cwd, 'rev-parse', '--is-inside-work-tree') === 'true' ? new Repository(cwd) : undefined;
  }

  /** Only the id that this returns is ever handed to another git command. */
  #commit(ref: string): string | undefined {
    const id = ref.startsWith('-') ? undefined : ask(this.cwd, 'rev-parse', '--verify', '--quiet', `${ref}^{commit}`);
    return id && /^[0-9a-f]+$/.test(id) ? id : undefined;
  }

  /** Where the branch left `ref`, so that what has landed there since does not count as a change here. */
  #forkPoint(ref: string): string {
    const commit = this.#commit(ref);
    if (commit) return ask(this.cwd, 'merge-base', commit, 'HEAD') ?? commit;
    throw new UserError(
      `--changed: "${ref}" is neither a path nor a commit that git knows. Check it, or fetch it if the clone is shallow.`,
    );
  }

  #diff(...args: string[]): Changes {
    const changes: Changes = { changed: [], deleted: [] };
    const found = fields(git(this.cwd, 'diff', '--name-status', '--no-renames', '--no-relative', '-z', ...args, '--'));
    for (let index = 0; index < found.length; index += 2) {
      changes[found[index] === 'D' ? 'deleted' : 'changed'].push(paths.join(this.root, found[index + 1] as string));
    }
    return changes;
  }

  staged(): Changes {
    return this.#diff('--cached');
  }

  /** All that is staged, unstaged or untracked, and with a ref, all that was committed since the branch left it. */
  changesSince(ref?: string): Changes {
    const base = ref === undefined ? this.#commit('HEAD') : this.#forkPoint(ref);
    const staged = this.staged();
    const { changed, deleted } = base ? this.#diff(base) : this.#diff();
    const untracked = fields(git(this.cwd, 'ls-files', '--others', '--exclude-standard', '--full-name', '-z', ':/'));
    return {
      changed: [...staged.changed, ...changed, ...untracked.map((name) => paths.join(this.root, name))],
      deleted: [...new Set([...staged.deleted, ...deleted])],
    };
  }
}
