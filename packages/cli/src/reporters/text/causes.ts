import { paths, plural } from '@kblint/core';
import type { Project } from '@kblint/project';
import type { Cause } from '@kblint/project/causes';
import { printable } from '../../terminal/output.ts';
import { paint } from '../../terminal/screen.ts';
import { wrapWords } from '../../terminal/wrap.ts';
import type { ReporterOptions } from '../options.ts';
import { shellWord } from './next-steps.ts';

const SAMPLES = 3;

/** Says how to apply a remedy, and returns what to run or to write. */
function howTo(
  { flags, config, configPath }: Cause,
  project: Project,
  isBare: boolean,
): [instruction: string, text: string] {
  const words = flags?.map(shellWord).join(' ');
  if (words) return isBare ? ['run this', `kblint ${words}`] : ['add this to the command', words];
  const settings = printable(JSON.stringify(config));
  if (project.options.config === false) return ['save this as .kblintrc.json, and leave out --no-config', settings];
  if (!configPath) return ['run "kblint init", or save this as .kblintrc.json', settings];
  const name = project.relative(configPath);
  return [`merge this into ${paths.basename(configPath) === 'package.json' ? `"kblint" in ${name}` : name}`, settings];
}

/** Shows a group of failures once: a few of them, what kblint assumed, and what settles it. */
export function causeSection(cause: Cause, { project, color, width, isBare = false }: ReporterOptions): string {
  const { failures, way, assumed, condition } = cause;
  const files = new Set(failures.map(({ file }) => file));
  const step = Math.ceil(failures.length / SAMPLES);
  const samples = failures
    .filter((_, index) => index % step === 0)
    .map(
      ({ file, diagnostic }) =>
        `${project.relative(file.path)}:${diagnostic.line}:${diagnostic.column} ${diagnostic.message}`,
    );
  const [instruction, remedy] = howTo(cause, project, isBare);
  const advice = `If ${condition}, ${instruction}. It settled a sample of them:`;
  const indented = (text: string) => wrapWords(printable(text), (width ?? Infinity) - 2).map((line) => `  ${line}\n`);
  return [
    `${paint(color, 'bold', `${failures.length} ${way} in ${plural(files.size, 'file')} fail in one way`)}\n`,
    ...samples.flatMap(indented),
    '\n',
    ...indented(`${assumed} ${advice}`),
    `    ${paint(color, 'cyan', remedy)}\n`,
    ...indented('If not, they are broken, and --format compact lists them all.'),
    '\n',
  ].join('');
}
