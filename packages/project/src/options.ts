import type { ConfigOptions } from '@kblint/config';

/** What decides the settings of every file. Unless `config` is an object, it is plain data that threads can share. */
export interface ProjectOptions extends ConfigOptions {
  /** By default, the process's. */
  cwd?: string;
  parser?: 'native' | 'remark';
  /** How many threads to use. By default, as many as the input repays. */
  jobs?: number;
  /** An absolute, real folder outside which no document is read. Configs above it still apply. */
  boundary?: string;
}

/** What to do with each file. */
export interface Task {
  /** `fix` applies rule fixes and formatters; `format`, formatters alone, and runs no rules. */
  mode: 'check' | 'fix' | 'format';
  unsafeFixes?: boolean;
  /** Leave the files as they are, and return the new text instead. */
  dryRun?: boolean;
  /** Reuse and store the results of files that have not changed. */
  cache?: boolean;
}
