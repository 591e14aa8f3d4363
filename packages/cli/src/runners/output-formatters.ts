import { readFile, writeFile } from 'node:fs/promises';
import type { MarkdownlintRun } from '@kblint/config';
import { messageOf, UserError } from '@kblint/core';
import { markdownlintResults } from '../reporters/markdownlint-json.ts';
import { note, print, printable } from '../terminal/output.ts';
import type { Execution } from './conclude.ts';

/** Hands the findings to the `outputFormatters` of markdownlint-cli2's config, which write the files that a CI job reads. */
export async function runOutputFormatters({ project, report }: Execution, run: MarkdownlintRun): Promise<void> {
  for (const [formatter, ...parameters] of await run.outputFormatters()) {
    const options = {
      directory: project.cwd,
      results: markdownlintResults(report, project, printable),
      logMessage: (text: string) => print(`${text}\n`),
      logError: (text: string) => note(`${text}\n`),
      fsPromises: { readFile, writeFile },
    };
    try {
      await formatter(options, ...parameters);
    } catch (error) {
      throw new UserError(
        `One of the outputFormatters failed: ${messageOf(error)}. Mend it, or pass --format instead.`,
      );
    }
  }
}
