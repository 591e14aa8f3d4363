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

export const lostChecks = (settings: FolderSettings): string[] => describe(settings, AFFECT_FINDINGS);
export const lostOptions = (settings: FolderSettings): string[] => describe(settings, OTHERS);
