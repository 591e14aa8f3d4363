import { displayWidth, isOneColumnEach, plural } from '@kblint/core';
import type { FileReport, Report } from '@kblint/project';
import { printable } from '../terminal/output.ts';
import type { ReporterOptions } from './options.ts';

// The layout is vfile-reporter's. The library itself takes longer to load than one file takes to check.

type Paint = (text: string) => string;
const plain: Paint = (text) => text;
const painter = (color: boolean, code: string): Paint => (color ? (text) => `\x1b[${code}m${text}\x1b[0m` : plain);

/** One long message should not push every rule name of its file off the screen. */
const MAX_MESSAGE_COLUMN = 80;

function fileSection({ path, diagnostics }: FileReport, color: boolean): string {
  const [red, yellow, dim] = [painter(color, '31'), painter(color, '33'), painter(color, '2')];
  const places: string[] = [];
  const messages: string[] = [];
  const widths: number[] = [];
  let [placeWidth, messageWidth, severityWidth] = [0, 0, 0];
  for (const { line, column, endLine, endColumn, message, severity } of diagnostics) {
    const place = `${line}:${column}-${endLine}:${endColumn}`;
    const isPlain = isOneColumnEach(message) && !message.includes('##');
    const shown = isPlain ? message : printable(message);
    const width = isPlain ? message.length : displayWidth(shown);
    places.push(place);
    messages.push(shown);
    widths.push(width);
    placeWidth = Math.max(placeWidth, place.length);
    severityWidth = Math.max(severityWidth, severity.length);
    if (width <= MAX_MESSAGE_COLUMN) messageWidth = Math.max(messageWidth, width);
  }
  const labels = { error: red('error'.padEnd(severityWidth)), warning: yellow('warning') };
  const lines = [`${painter(color, '4')(printable(path))}\n`];
  for (let index = 0; index < diagnostics.length; index++) {
    const { severity, rule } = diagnostics[index] as FileReport['diagnostics'][number];
    const padding = ' '.repeat(Math.max(0, messageWidth - (widths[index] as number)));
    lines.push(
      `${(places[index] as string).padEnd(placeWidth)} ${labels[severity]} ${messages[index]}${padding} ${dim(rule)}\n`,
    );
  }
  lines.push('\n');
  return lines.join('');
}

export function closingSummary({ files, summary }: Report, { color, isPreview }: ReporterOptions): string {
  const { errors, warnings, fixed, links } = summary;
  let fixable = 0;
  for (const { diagnostics } of files) for (const diagnostic of diagnostics) if (diagnostic.fixable) fixable++;
  const counts = [
    errors > 0 && painter(color, '31')(plural(errors, 'error')),
    warnings > 0 && painter(color, '33')(plural(warnings, 'warning')),
  ].filter(Boolean);
  const changed = files.filter(({ changedBy }) => changedBy).length;
  return [
    `Checked ${plural(summary.files, 'file')}: ${counts.join(', ') || 'no problems'}.`,
    links && links.checked + links.unchecked > 0
      ? ` Links: ${links.checked} checked, ${links.unchecked} unchecked.`
      : '',
    fixed > 0 ? ` ${isPreview ? 'Would fix' : 'Fixed'} ${fixed} in ${plural(changed, 'file')}.` : '',
    fixable > 0 ? ` ${fixable} fixable with --fix.` : '',
    '\n',
  ].join('');
}

export function text(report: Report, options: ReporterOptions): string {
  let output = '';
  for (const file of report.files) if (file.diagnostics.length > 0) output += fileSection(file, options.color);
  return output + closingSummary(report, options);
}
