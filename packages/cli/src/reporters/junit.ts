import type { FileReport, Report } from '@kblint/project';
import { printable } from '../terminal/output.ts';
import { wellFormed } from './ci.ts';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&apos;' };

const xml = (text: string) =>
  printable(wellFormed(text)).replace(/[&<>"'\ufffe\uffff]/g, (character) => ENTITIES[character] ?? '\ufffd');

const suite = (name: string, cases: readonly string[], failures: number, errors: number) =>
  `  <testsuite name="${name}" tests="${cases.length}" failures="${failures}" errors="${errors}">\n${cases.join('')}  </testsuite>\n`;

function fileSuite({ path, diagnostics }: FileReport): string {
  const name = xml(path);
  const testCase = (title: string, body = '') =>
    `    <testcase classname="${name}" file="${name}" name="${title}">${body}</testcase>\n`;
  const cases = diagnostics.map(({ rule, severity, message, line, column }) => {
    const details = `${name}:${line}:${column}: ${xml(message)}`;
    const failure = `<failure type="${severity}" message="${xml(message)}">${details}</failure>`;
    return testCase(`${xml(rule)} at ${line}:${column}`, failure);
  });
  return suite(name, cases.length > 0 ? cases : [testCase('kblint')], cases.length, 0);
}

/** A suite for each file: a failed test for each diagnostic, or one that passed. */
export function junit({ files, summary, failures }: Report): string {
  const errors = failures
    .map(xml)
    .map((text) => `    <testcase classname="kblint" name="${text}"><error message="${text}"/></testcase>\n`);
  const tests = files.reduce((sum, { diagnostics }) => sum + (diagnostics.length || 1), errors.length);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>\n',
    `<testsuites name="kblint" tests="${tests}" failures="${summary.errors + summary.warnings}" errors="${errors.length}">\n`,
    files.map(fileSuite).join(''),
    errors.length > 0 ? suite('kblint', errors, 0, errors.length) : '',
    '</testsuites>\n',
  ].join('');
}
