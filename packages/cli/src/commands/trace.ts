import { UserError } from '@kblint/core';
import { filterEntries, nextDisplayId, requireEntry, selectEntries } from '@kblint/knowledge';
import { Project } from '@kblint/project';
import { defineCommand } from '../arguments/command.ts';
import { PROJECT_FLAGS, projectOptions, WORK_FLAGS } from '../arguments/flags.ts';
import { complain, print, printJson } from '../terminal/output.ts';
import { toCsv } from '../views/csv.ts';
import { coverageView, entryView, matrixView, nextIdView, type TraceView } from '../views/trace-views.ts';

const QUESTIONS = ['matrix', 'coverage', 'show', 'next-id'] as const;

function readArguments(words: string[]) {
  const named = QUESTIONS.find((each) => each === words[0]);
  const rest = words.slice(named ? 1 : 0);
  const needsSubject = named === 'show' || named === 'next-id';
  const subject = needsSubject ? rest.shift() : '';
  if (subject === undefined) {
    const example = named === 'show' ? 'SRS_PMP_0001' : 'SRS_PMP';
    throw new UserError(
      `Name ${named === 'show' ? 'an entry' : 'a series'}, as in "kblint trace ${named} ${example}".`,
    );
  }
  return { question: named ?? 'matrix', subject, patterns: rest.length > 0 ? rest : ['.'] };
}

export default defineCommand({
  usage: '[matrix | coverage | show ID | next-id PREFIX] [paths…] [flags]',
  flags: {
    format: { value: 'NAME', choices: ['md', 'markdown', 'text', 'json', 'csv'], help: 'The output' },
    scope: { value: 'SEGMENT', help: 'Report only on entries with this segment in their display id' },
    label: { value: 'LABEL', help: 'Report only on entries with this label' },
    depth: { value: 'N', minimum: 1, help: 'How many steps "show" goes upward' },
    ...PROJECT_FLAGS,
    ...WORK_FLAGS,
  },
  examples: [
    ['kblint trace', 'The traceability matrix, as Markdown'],
    ['kblint trace coverage --scope PMP --format csv', 'Counts and gaps'],
    ['kblint trace show SRS_PMP_0001', 'What an entry satisfies, and what depends on it'],
    ['kblint trace next-id SRS_PMP', 'The next free display id'],
  ],
  async run(words, flags) {
    const { question, subject, patterns } = readArguments(words);
    const project = new Project(projectOptions(flags));
    const { selected, all, failures } = await selectEntries(project, patterns);
    for (const failure of failures) complain(failure);
    if (failures.length > 0 && selected.length === 0) return 2;
    const views: Record<typeof question, () => TraceView> = {
      matrix: () => matrixView(project, filterEntries(selected, flags)),
      coverage: () => coverageView(filterEntries(selected, flags)),
      show: () => entryView(project, requireEntry(selected.concat(all), subject), flags.depth),
      'next-id': () => nextIdView(nextDisplayId(all, subject)),
    };
    const { json, rows, markdown } = views[question]();
    if (flags.format === 'json') printJson({ version: 1, ...json });
    else print(flags.format === 'csv' ? toCsv(rows) : markdown);
    return failures.length > 0 ? 2 : 0;
  },
});
