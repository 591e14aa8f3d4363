import { paths } from '@kblint/core';
import type { FileTree } from '@kblint/files';

const withEndings = (stem: string, ...endings: string[]) => endings.map((ending) => stem + ending);

/** Each in markdownlint-cli2's order of precedence. */
const OPTIONS_NAMES = withEndings('.markdownlint-cli2', '.jsonc', '.yaml', '.cjs', '.mjs');
const RULES_NAMES = withEndings('.markdownlint', '.jsonc', '.json', '.yaml', '.yml', '.cjs', '.mjs', 'rc');

const IGNORE_NAME = '.markdownlintignore';

export const MARKDOWNLINT_NAMES = [...OPTIONS_NAMES, ...RULES_NAMES, IGNORE_NAME];
export const PACKAGE_KEY = 'markdownlint-cli2';

/** The paths of markdownlint's files in one folder. */
export interface MarkdownlintFiles {
  folder: string;
  options?: string;
  rules?: string;
  ignore?: string;
}

export function markdownlintFilesIn(tree: FileTree, folder: string): MarkdownlintFiles | undefined {
  const entries = tree.list(folder);
  const first = (...names: string[]) => {
    const name = names.find((each) => entries?.get(each) === 'file');
    return name && paths.join(folder, name);
  };
  const manifest = first('package.json');
  const hasKey = manifest && /"markdownlint-cli2"\s*:\s*\{/.test(tree.readText(manifest) ?? '');
  const options = first(...OPTIONS_NAMES) ?? (hasKey ? manifest : undefined);
  const [rules, ignore] = [first(...RULES_NAMES), first(IGNORE_NAME)];
  return options || rules || ignore ? { folder, options, rules, ignore } : undefined;
}

/** For `--config`, which may name one of markdownlint's files, as in `strict.markdownlint.json`. */
export function asMarkdownlintFiles(path: string, folder: string): MarkdownlintFiles | undefined {
  if (OPTIONS_NAMES.some((name) => path.endsWith(name))) return { folder, options: path };
  return RULES_NAMES.some((name) => path.endsWith(name)) ? { folder, rules: path } : undefined;
}
