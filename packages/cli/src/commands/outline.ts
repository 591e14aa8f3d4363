import { plural } from '@kblint/core';
import { type DocumentOutline, OUTLINE_OPTIONS, type OutlineSection, outline } from '@kblint/knowledge';
import { defineCommand } from '../arguments/command.ts';
import { PROJECT_FLAGS, WORK_FLAGS } from '../arguments/flags.ts';
import { openProject, printAnswer, STDIN_FLAG, TEXT_OR_JSON } from '../runners/run-query.ts';
import { printable } from '../terminal/output.ts';

function sectionText(section: OutlineSection, indent: string): string {
  const { title, address, line, endLine, words, summary, children } = section;
  const own = `${indent}${printable(title)}  ${printable(address)}  lines ${line}-${endLine}, ${plural(words, 'word')}\n`;
  const note = summary ? `${indent}  > ${printable(summary)}\n` : '';
  return own + note + children.map((child) => sectionText(child, `${indent}  `)).join('');
}

const documentText = ({ path, lines, words, sections }: DocumentOutline) =>
  `${printable(path)}  ${plural(lines, 'line')}, ${plural(words, 'word')}\n${sections.map((section) => sectionText(section, '  ')).join('')}`;

export default defineCommand({
  usage: '[paths…] [flags]',
  flags: { ...OUTLINE_OPTIONS, format: TEXT_OR_JSON, ...STDIN_FLAG, ...PROJECT_FLAGS, ...WORK_FLAGS },
  examples: [
    ['kblint outline docs --depth 2', 'The top two levels of each document'],
    ['kblint outline book.adoc --format json', 'A book, through its includes'],
  ],
  async run(paths, flags) {
    const { project, patterns } = await openProject(paths, flags);
    const answer = await outline(project, patterns, flags);
    return printAnswer(answer, flags.format, () => answer.documents.map(documentText).join('\n'));
  },
});
