import type { MarkdownlintFlags } from '@kblint/config';
import { UserError } from '@kblint/core';
import type { FlagValues } from './flags.ts';

/** markdownlint-cli takes every word up to the next flag. A path or a glob among them is clearly none. */
const isRuleName = (word: string) => /^\w[\w-]*$/.test(word);

/** The flags of markdownlint-cli and markdownlint-cli2 that kblint has under no other name. */
export const MARKDOWNLINT_FLAGS = {
  dot: { short: 'd', help: 'Enter hidden folders too' },
  'ignore-path': { value: 'FILE', short: 'p', help: 'Leave out what this file lists, as a .gitignore would' },
  enable: { value: 'RULES…', multiple: true, continues: isRuleName, help: 'Turn these rules on' },
  disable: { value: 'RULES…', multiple: true, continues: isRuleName, help: 'Turn these rules off' },
  rules: { value: 'PATH', short: 'r', multiple: true, help: "Run these custom rules of markdownlint's" },
  configPointer: { value: 'POINTER', help: "Where markdownlint's settings are in the --config file" },
  'no-globs': { help: "Set the globs of markdownlint-cli2's config aside" },
  stdin: { short: 's', help: 'Read Markdown from standard input, as the path - does' },
  json: { short: 'j', help: "Print markdownlint-cli's JSON, on stderr" },
  output: { value: 'FILE', help: "Write markdownlint's lines to this file" },
} as const;

type Given = FlagValues<typeof MARKDOWNLINT_FLAGS> & {
  config?: string;
  format?: string;
  'output-file'?: string;
  'stdin-filename'?: string;
};

/** Says what these flags do in kblint's own terms. */
export function adoptMarkdownlintFlags<Flags extends Given>(
  patterns: readonly string[],
  flags: Flags,
): Flags & { markdownlint: MarkdownlintFlags } {
  const { configPointer, rules, enable, disable, dot, json, output } = flags;
  if (configPointer && flags.config === undefined)
    throw new UserError('--configPointer points into a file; add --config FILE.');
  if (json && flags.format) throw new UserError('--json and --format exclude each other; give one.');
  const level = rules?.find((each) => each.includes('='));
  if (level) throw new UserError(`--rules takes the path of a custom rule. To set a level, write --rule ${level}.`);
  if (rules?.includes('')) throw new UserError('--rules was given an empty PATH. Name one, or leave it out.');
  const readsStdin = flags.stdin || patterns.includes('-');
  return {
    ...flags,
    format: json ? 'markdownlint-json' : (flags.format ?? (output === undefined ? undefined : 'markdownlint')),
    'output-file': flags['output-file'] ?? output,
    'stdin-filename': flags['stdin-filename'] ?? (readsStdin ? 'stdin.md' : undefined),
    markdownlint: {
      pointer: configPointer,
      ignorePath: flags['ignore-path'],
      customRules: rules,
      enable,
      disable,
      dot,
      noGlobs: flags['no-globs'],
      noAdvice: json,
      patterns,
    },
  };
}
