import { relative } from 'node:path';
import {
  type Diagnostic,
  type Document,
  failureDiagnostic,
  type LintResult,
  type Range,
  type Settings,
} from '@kblint/core';
import { remarkFrontmatter, remarkGfm, remarkMath, remarkMdx, remarkParse } from '@kblint/markdown';
import { type PluggableList, unified } from 'unified';
import { VFile } from 'vfile';

/** Runs the plugins on a document that kblint's own rules have seen. */
export type RemarkLinter = (
  document: Document,
  lint: LintResult,
  settings: Settings,
  cwd: string,
) => Promise<Diagnostic[]>;

type Message = VFile['messages'][number];

function rangeOf({ place, line = 1, column = 1 }: Message, { source, text }: Document): Range {
  const offsetOf = (point: { line: number; column: number }) =>
    Math.min((source.lineStarts[point.line - 1] ?? text.length) + point.column - 1, text.length);
  const start = offsetOf({ line, column });
  return { start, end: place && 'end' in place ? Math.max(start, offsetOf(place.end)) : start };
}

/** The plugins get a real mdast tree of their own, so whatever they do to it stays with them. */
export function createLinter(plugins: PluggableList): RemarkLinter {
  const markdown = unified()
    .use(remarkParse())
    .use(remarkGfm())
    .use(remarkMath())
    .use(remarkFrontmatter(), ['yaml', 'toml'])
    .use(plugins)
    .freeze();
  const mdx = markdown().use(remarkMdx());

  return async (document, { rules, suppressions }, { registry }, cwd) => {
    if (document.language.name !== 'markdown') return [];
    const processor = (document.data as { mdx?: boolean } | undefined)?.mdx ? mdx : markdown;
    // As remark-cli gives it: plugins join the two, or match the path against their own patterns.
    const file = new VFile({ cwd, path: relative(cwd, document.path), value: document.text });
    const diagnostics: Diagnostic[] = [];
    try {
      await processor.run(processor.parse(file), file);
    } catch (error) {
      // `file.fail` throws a message that it has already added.
      if (!file.messages.includes(error as Message))
        diagnostics.push(failureDiagnostic('A remark plugin', document.path, error));
    }
    const severities = new Map(rules.map(({ rule, severity }) => [rule.name, severity]));
    for (const message of file.messages) {
      const rule = `${message.source ?? 'remark'}/${message.ruleId ?? 'message'}`;
      const severity = registry.rules.has(rule) ? severities.get(rule) : message.fatal ? 'error' : 'warning';
      const range = rangeOf(message, document);
      const { line, column, endLine, endColumn } = document.place(range);
      if (!severity || document.opaque.contains(range) || suppressions.silences(rule, line)) continue;
      diagnostics.push({ rule, severity, message: message.reason, line, column, endLine, endColumn, fixable: false });
    }
    return diagnostics;
  };
}
