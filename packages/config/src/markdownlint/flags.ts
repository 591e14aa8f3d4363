import { didYouMean, type Level, UserError } from '@kblint/core';
import { absolutePath, IgnoreFiles } from '@kblint/files';
import type { FlatConfig } from '../flatten.ts';

/** What the flags of markdownlint's command lines say. Plain data, so that threads can share it. */
export interface MarkdownlintFlags {
  /** A JSON Pointer into the file that `--config` names. */
  pointer?: string;
  /** An ignore file to read in place of `.markdownlintignore`. */
  ignorePath?: string;
  /** Files, folders, globs and packages that hold custom rules. */
  customRules?: readonly string[];
  enable?: readonly string[];
  disable?: readonly string[];
  /** Enter hidden folders. */
  dot?: boolean;
  /** Set the `globs` of a config aside. */
  noGlobs?: boolean;
  /** A program reads stderr, so it gets no hint about links. */
  noAdvice?: boolean;
  /** The paths and globs of the run. What they spell out is Markdown, whatever its ending. */
  patterns?: readonly string[];
}

/** markdownlint-cli2 takes a backslash for a slash on every system, unless it escapes a mark of a glob. */
export const withCli2Slashes = (glob: string): string => glob.replace(/\\(?![$()*+?[\]^])/g, '/');

/** Such flags ask for markdownlint's rules as clearly as one of its files does. */
export const namesRules = ({ customRules, enable, disable }: MarkdownlintFlags = {}): boolean =>
  (customRules ?? enable ?? disable) !== undefined;

/** The levels that `--enable` and `--disable` set. Old scripts name rules that markdownlint has dropped, and that is no fault. */
export function switchedRules(
  { registry, notices, lacksCode }: FlatConfig,
  { enable = [], disable = [] }: MarkdownlintFlags,
) {
  const levels: Record<string, Level> = {};
  for (const [flag, names, level] of [
    ['--enable', enable, 'error'],
    ['--disable', disable, 'off'],
  ] as const) {
    for (const name of names) {
      if (registry.findRules(name).length > 0) levels[name] = level;
      else if (!lacksCode)
        notices.push(`${flag} ${name}: there is no such rule.${didYouMean(name, registry.ruleNames())}`);
    }
  }
  return levels;
}

/** Leaves out what the file of `--ignore-path` lists. Its patterns start from the working folder, wherever it lies. */
export function addIgnorePath(flat: FlatConfig, typed: string, cwd: string): void {
  const { tree } = flat.configFiles;
  const path = absolutePath(cwd, typed);
  if (tree.kindOnDisk(path) !== 'file')
    throw new UserError(`--ignore-path: there is no file "${typed}". Check the path.`);
  const listed = new IgnoreFiles(tree, { filesOf: (folder) => (folder === cwd ? [path] : []), ignoresCase: true });
  const { ignores } = flat;
  flat.files.push(path);
  flat.ignores = (each, isFolder) => listed.ignores(each, cwd, isFolder) || (ignores?.(each, isFolder) ?? false);
}
