import { paths, UserError } from '@kblint/core';
import { yamlText } from '@kblint/data';
import {
  compile,
  compiledFolder,
  type EntrySelection,
  filterEntries,
  nextDisplayId,
  requireEntry,
  requireProfile,
  selectEntries,
} from '@kblint/knowledge';
import { Project } from '@kblint/project';
import { defineCommand } from '../arguments/command.ts';
import { PROJECT_FLAGS, projectOptions, WORK_FLAGS } from '../arguments/flags.ts';
import { saveReport } from '../runners/save-report.ts';
import { complain, print, printJson } from '../terminal/output.ts';
import { version } from '../version.ts';
import { toCsv } from '../views/csv.ts';
import { exportView } from '../views/export-view.ts';
import { profileView } from '../views/profile-view.ts';
import { coverageView, entryView, matrixView, nextIdView, type TraceView } from '../views/trace-views.ts';

const QUESTIONS = ['matrix', 'coverage', 'show', 'next-id', 'export', 'profile'] as const;

function readArguments(words: string[]) {
  const named = QUESTIONS.find((each) => each === words[0]);
  const rest = words.slice(named ? 1 : 0);
  const needsSubject = named === 'show' || named === 'next-id';
  const subject = needsSubject ? rest.shift() : '';
  if (subject === undefined) {
    const example = named === 'show' ? 'SRS_PMP_0001' : 'SRS_PMP';
    throw new UserError(
      `Name ${named === 'show' ? 'an entry' : 'a type or a series'}, as in "kblint trace ${named} ${example}".`,
    );
  }
  return { question: named ?? 'matrix', subject, patterns: rest.length > 0 ? rest : ['.'] };
}

function saveFolder(project: Project, folder: string, { selected, markspec }: EntrySelection): void {
  const files = compiledFolder(compile(project, selected), markspec, version());
  for (const [name, text] of Object.entries(files))
    saveReport(project, paths.join(project.absolute(folder), name), text);
}

export default defineCommand({
  usage: '[matrix | coverage | show ID | next-id TYPE | export | profile] [paths…] [flags]',
  flags: {
    format: {
      value: 'NAME',
      choices: ['md', 'markdown', 'text', 'json', 'yaml', 'csv', 'folder'],
      help: 'The output; "export" has no Markdown, and can write a folder',
    },
    'output-file': { value: 'FILE', short: 'o', help: 'Write to this file, or folder' },
    scope: {
      value: 'SEGMENT',
      help: 'Report only on entries with this segment in their display id; for "next-id", the {scope} of its pattern',
    },
    label: { value: 'LABEL', help: 'Report only on entries with this label' },
    depth: { value: 'N', minimum: 1, help: 'How many steps "show" goes upward' },
    ...PROJECT_FLAGS,
    ...WORK_FLAGS,
  },
  examples: [
    ['kblint trace', 'The traceability matrix, as Markdown'],
    ['kblint trace coverage --scope PMP --format csv', 'Counts and gaps'],
    ['kblint trace show SRS_PMP_0001', 'An entry, what it satisfies, and what depends on it'],
    ['kblint trace next-id SRS_PMP', "The next free display id of a series, or of a profile's type"],
    ['kblint trace export --format folder -o build/spec', "All entries and links, in MarkSpec's compiled form"],
  ],
  async run(words, flags) {
    const { question, subject, patterns } = readArguments(words);
    const { format, 'output-file': output } = flags;
    if (format === 'folder' && (question !== 'export' || !output))
      throw new UserError('A folder is written by "kblint trace export --format folder -o FOLDER".');
    const project = new Project(projectOptions(flags));
    const selection = await selectEntries(project, patterns);
    const { selected, all, imported, markspec, failures } = selection;
    for (const failure of failures) complain(failure);
    if (failures.length > 0 && selected.length === 0) return 2;
    const wanted = filterEntries(selected, flags);
    const status = failures.length > 0 ? 2 : 0;
    if (format === 'folder') {
      saveFolder(project, output as string, { ...selection, selected: wanted });
      return status;
    }
    const views: Record<typeof question, () => Partial<TraceView> | Promise<Partial<TraceView>>> = {
      matrix: () => matrixView(project, wanted),
      coverage: () => coverageView(wanted),
      show: () => entryView(project, requireEntry([...selected, ...all, ...imported], subject), flags.depth),
      'next-id': () => nextIdView(nextDisplayId(selection, subject, flags.scope)),
      export: () => exportView(project, [...wanted, ...filterEntries(imported, flags)], patterns, format === 'csv'),
      profile: () => profileView(requireProfile(project, markspec)),
    };
    const { json, rows = [], markdown } = await views[question]();
    const data = question === 'export' ? json : { version: 1, ...json };
    const text =
      format === 'csv' ? toCsv(rows) : format === 'yaml' ? yamlText(data) : format === 'json' ? undefined : markdown;
    if (output !== undefined) saveReport(project, output, text ?? `${JSON.stringify(data, undefined, 2)}\n`);
    else if (text === undefined) printJson(data);
    else print(text);
    return status;
  },
});
