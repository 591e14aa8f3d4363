import { UserError } from '@kblint/core';
import { LIST_OPTIONS, list } from '@kblint/knowledge';
import { defineCommand } from '../arguments/command.ts';
import { PROJECT_FLAGS, WORK_FLAGS } from '../arguments/flags.ts';
import { openProject, printAnswer } from '../runners/run-query.ts';
import { columns } from '../terminal/output.ts';
import { type Cell, toCsv } from '../views/csv.ts';

function cellOf(value: unknown): Cell {
  if (typeof value === 'number') return value;
  if (Array.isArray(value)) return value.map(cellOf).join(', ');
  return value === null ? '' : typeof value === 'object' ? JSON.stringify(value) : String(value);
}

export default defineCommand({
  usage: '[paths…] [--fields NAME,NAME…] [--sort NAME,NAME…] [flags]',
  flags: {
    ...LIST_OPTIONS,
    format: { value: 'NAME', choices: ['text', 'table', 'json', 'csv'], help: 'The output' },
    ...PROJECT_FLAGS,
    ...WORK_FLAGS,
  },
  examples: [
    [`kblint list --where "has(tags, 'design') and status != 'done'"`, 'Filter on tags and front matter'],
    ["kblint list --where 'not exists(backlinks)'", 'Documents that nothing links to'],
    ['kblint list --fields path,owner,mtime --format csv', 'A sheet of who owns what'],
    ['kblint list --sort mtime:desc', 'The latest changes first'],
  ],
  async run(paths, flags) {
    const [fields, sort] = [flags.fields, flags.sort].map((lists) =>
      lists?.flatMap((names) => names.split(',').map((name) => name.trim())),
    );
    if (fields?.includes(''))
      throw new UserError('--fields takes names with commas between, as in --fields path,title.');
    const { project, patterns } = await openProject(paths, flags);
    const answer = await list(project, patterns, { where: flags.where, fields, sort });
    return printAnswer(answer, flags.format, () => {
      const rows = [
        answer.fields,
        ...answer.documents.map((document) => answer.fields.map((field) => cellOf(document[field]))),
      ];
      return flags.format === 'csv' ? toCsv(rows) : columns(rows.map((row) => row.map(String)));
    });
  },
});
