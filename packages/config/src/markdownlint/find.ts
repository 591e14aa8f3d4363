import { paths } from '@kblint/core';
import type { FileTree } from '@kblint/files';
import { manifestHolds } from '../manifest.ts';

const withEndings = (stem: string, ...endings: string[]) => endings.map((ending) => stem + ending);

/** Each in markdownlint-cli2's order of precedence. */
const OPTIONS_NAMES = withEndings('.markdownlint-cli2', '.jsonc', '.yaml', '.cjs', '.mjs');
const RULES_NAMES = withEndings('.markdownlint', '.jsonc', '.json', '.yaml', '.yml', '.cjs', '.mjs', 'rc');

/** markdownlint tries each on a rules file, whatever its name says. */
export const RULES_FORMATS = ['json', 'toml', 'yaml'] as const;

const IGNORE_NAME = '.markdownlintignore';

export const MARKDOWNLINT_NAMES = [...OPTIONS_NAMES, ...RULES_NAMES, IGNORE_NAME];
export const PACKAGE_KEY = 'markdownlint-cli2';

/** The file that `--config` names, or the part of it that `--configPointer` does. */
export interface NamedFile {
  path: string;
  kind: 'options' | 'rules';
  data: unknown;
}

/** The paths of markdownlint's files in one folder. */
export interface MarkdownlintFiles {
  folder: string;
  options?: string;
  rules?: string;
  /** markdownlint-cli lays the rules file over this `.markdownlintrc`. */
  rc?: string;
  ignore?: string;
  /** In the working folder only. */
  named?: NamedFile;
}

export function markdownlintFilesIn(tree: FileTree, folder: string): MarkdownlintFiles | undefined {
  const entries = tree.list(folder);
  const first = (...names: string[]) => {
    const name = names.find((each) => entries?.get(each) === 'file');
    return name && paths.join(folder, name);
  };
  const manifest = first('package.json');
  const hasKey = manifest && manifestHolds(tree, manifest, 'markdownlint-cli2');
  const options = first(...OPTIONS_NAMES) ?? (hasKey ? manifest : undefined);
  const [rules, ignore] = [first(...RULES_NAMES), first(IGNORE_NAME)];
  const rc = options || rules?.endsWith('rc') ? undefined : first('.markdownlintrc');
  return options || rules || ignore ? { folder, options, rules, rc, ignore } : undefined;
}

/** What a file holds whose name ends as one of markdownlint's does, as in `strict.markdownlint.json`. */
export function kindByName(path: string): NamedFile['kind'] | undefined {
  if (OPTIONS_NAMES.some((name) => path.endsWith(name))) return 'options';
  return RULES_NAMES.some((name) => path.endsWith(name)) ? 'rules' : undefined;
}
