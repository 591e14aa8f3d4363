// What `import … from 'kblint/remark'` gives: kblint's per-file rules, as plugins for a unified pipeline.

import { builtIn, markdown, validate } from '@kblint/config';
import { appliesTo, Document, lintDocument, type Options, optionsSchema, type Rule, withDefaults } from '@kblint/core';
import { type FileSetup, Project } from '@kblint/project';
import type { Plugin, Preset } from 'unified';
import { lintRule } from 'unified-lint-rule';
import type { VFile } from 'vfile';

type Severity = boolean | 0 | 1 | 2 | 'off' | 'on' | 'warn' | 'error';

/** Takes options, or a severity and options, as every remark-lint rule does. */
export type RemarkRule = Plugin<[(Options | [Severity, Options?])?]>;

const opened = new WeakMap<VFile, FileSetup & { document: Document; text: string }>();

/** kblint's rules read kblint's tree, so each file is parsed once more, for all of them. */
async function open(file: VFile) {
  const text = String(file).replace(/^\ufeff/, '');
  const known = opened.get(file);
  if (known?.text === text) return known;
  const project = new Project({ cwd: file.cwd, config: false });
  const isMarkdown = markdown.extensions.includes(file.extname?.toLowerCase() ?? '');
  const setup = await project.requireSetUp(project.absolute(isMarkdown ? file.path : `${file.path ?? 'document'}.md`));
  const result = { ...setup, text, document: await Document.parse(text, markdown, setup.context) };
  opened.set(file, result);
  return result;
}

/** Makes a remark-lint rule of a per-file kblint rule. */
export function toRemarkRule(rule: Rule): RemarkRule {
  if (rule.kind === 'workspace') throw new TypeError(`${rule.name} needs a whole project; run it with kblint`);
  return lintRule({ origin: `kblint:${rule.name}`, url: rule.url }, async (_, file, given?: Options) => {
    if (given !== undefined) validate(optionsSchema(rule.options), given, rule.name);
    const { document, settings } = await open(file);
    const active = { rule, severity: 'warning', options: withDefaults(rule.options, given) } as const;
    const { diagnostics } = lintDocument(document, { ...settings, rules: [active], formatters: [] });
    for (const { rule: name, message, line, column, endLine, endColumn } of diagnostics) {
      if (name !== rule.name && name !== 'rule-error') continue;
      file.message(message, { place: { start: { line, column }, end: { line: endLine, column: endColumn } } });
    }
  }) as RemarkRule;
}

/** Every built-in rule that needs one Markdown file alone, by name. */
export const rules: Readonly<Record<string, RemarkRule>> = Object.fromEntries(
  Object.values(builtIn.rules ?? [])
    .filter((rule) => rule.kind !== 'workspace' && !rule.needsNetwork && appliesTo(rule, markdown))
    .map((rule) => [rule.name, toRemarkRule(rule)]),
);

/** Those of them that are in kblint's `recommended`, with its levels and options. */
const recommended: Preset = {
  plugins: Object.entries(builtIn.presets?.recommended?.rules ?? {}).flatMap(([name, setting]) =>
    rules[name] ? [[rules[name], [setting].flat()]] : [],
  ),
};

export default recommended;
