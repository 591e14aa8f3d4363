import { plural } from '@kblint/core';
import type { Cause } from '@kblint/project/causes';
import { printable } from '../../terminal/output.ts';
import { paint } from '../../terminal/screen.ts';
import { wrapWords } from '../../terminal/wrap.ts';
import type { ReporterOptions } from '../options.ts';
import { shellWord } from './next-steps.ts';

const SAMPLES = 3;

/** Returns the flags that apply a remedy, or else the lines of a config that do. */
export function remedyText({ flags, config }: Cause): string {
  return flags ? `kblint ${flags.map(shellWord).join(' ')}` : printable(JSON.stringify(config).slice(1, -1));
}

/** Shows a group of failures once: a few of them, what kblint assumed, and what settles it. */
export function causeSection(cause: Cause, { project, color, width }: ReporterOptions): string {
  const { failures, way, assumed, condition, flags, configPath } = cause;
  const files = new Set(failures.map(({ file }) => file));
  const step = Math.ceil(failures.length / SAMPLES);
  const samples = failures
    .filter((_, index) => index % step === 0)
    .map(
      ({ file, diagnostic }) =>
        `${project.relative(file.path)}:${diagnostic.line}:${diagnostic.column} ${diagnostic.message}`,
    );
  const where = configPath ? project.relative(configPath) : '.kblintrc.json, as "kblint init" does';
  const advice = `If ${condition}, ${flags ? 'run this' : `put this in ${where}`}. It settled a sample of them:`;
  const indented = (text: string) => wrapWords(printable(text), (width ?? Infinity) - 2).map((line) => `  ${line}\n`);
  return [
    `${paint(color, 'bold', `${failures.length} ${way} in ${plural(files.size, 'file')} fail in one way`)}\n`,
    ...samples.flatMap(indented),
    '\n',
    ...indented(`${assumed} ${advice}`),
    `    ${paint(color, 'cyan', remedyText(cause))}\n`,
    ...indented('If not, they are broken, and --format compact lists them all.'),
    '\n',
  ].join('');
}
