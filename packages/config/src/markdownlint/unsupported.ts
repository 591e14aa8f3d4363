import { strings } from '@kblint/core';
import type { FolderSettings } from './read.ts';

/** Options that change what markdownlint-cli2 finds. */
const AFFECT_FINDINGS: Record<string, string> = {
  customRules: 'markdownlint rules of your own do not run; port them to a plugin (kblint init --plugin NAME)',
  frontMatter: 'kblint finds YAML, TOML and JSON front matter by itself, and no other',
  noInlineConfig: 'comments in documents are always obeyed',
};

const OTHERS: Record<string, string> = {
  fix: 'pass --fix instead',
  markdownItPlugins: 'kblint does not use markdown-it; set "flavor" or "remarkPlugins"',
  outputFormatters: 'pass --format instead',
};

function describe({ options }: FolderSettings, remedies: Record<string, string>): string[] {
  return Object.entries(remedies)
    .filter(([key]) => [options?.[key]].flat().some(Boolean))
    .map(([key, remedy]) => `${key}: ${remedy}.`);
}

/** What kblint takes from markdownlint's files, and has no key for in its own. */
export function lostSelection({ options }: FolderSettings): string[] {
  const globs = strings(options?.globs).filter((glob) => !/^[!#]/.test(glob));
  const endingsOf = (glob: string) => /\.(\w+|\{[^/]*\})$/.exec(glob)?.[1]?.match(/\w+/g) ?? [];
  const isOther = (ending: string) => !/^(?:md|markdown|mdown|mkd|mdx)$/i.test(ending);
  return [
    typeof options?.gitignore === 'string' && 'gitignore: move the patterns of those files to .kblintignore.',
    globs.some((glob) => /(?:^|[/{,])\.[\w-]+[/,}]/.test(glob)) && 'globs: name hidden folders on the command line.',
    globs.flatMap(endingsOf).some(isOther) && 'globs: files with other endings are no longer read as Markdown.',
  ].filter((note) => note !== false);
}

export const lostChecks = (settings: FolderSettings): string[] => describe(settings, AFFECT_FINDINGS);
export const lostOptions = (settings: FolderSettings): string[] => describe(settings, OTHERS);
