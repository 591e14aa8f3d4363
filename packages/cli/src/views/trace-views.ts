import {
  chainOf,
  compiledEntry,
  compiledLinks,
  coverageOf,
  matrixRow,
  type Trace,
  type TracedEntry,
} from '@kblint/knowledge';
import type { Project } from '@kblint/project';
import { printable } from '../terminal/output.ts';
import type { Cell } from './csv.ts';
import { literal, markdownTable } from './markdown-table.ts';

/** One answer of `kblint trace`, ready for each format. */
export interface TraceView {
  json: object;
  /** For CSV, with a header. */
  rows: Cell[][];
  markdown: string;
}

const placeOf = (project: Project, { path, line, column, endLine, endColumn }: TracedEntry) => ({
  path: project.relative(path),
  line,
  column,
  endLine,
  endColumn,
});

export function matrixView(project: Project, selected: readonly TracedEntry[]): TraceView {
  const entries = selected.map((entry) => ({ ...matrixRow(entry), ...placeOf(project, entry) }));
  const rows = [
    ['ID', 'Title', 'Type', 'Origin', 'Satisfies', 'Satisfied-by', 'Verified-by'],
    ...entries.map(({ id, title, entryType, origin, satisfies, satisfiedBy, verifiedBy }) => [
      id,
      title,
      entryType ?? '',
      origin,
      ...[satisfies, satisfiedBy, verifiedBy].map((ids) => ids.join(', ')),
    ]),
  ];
  return { json: { entries }, rows, markdown: markdownTable(rows) };
}

/** Writes a table under a heading. */
export const section = (title: string, header: string[], rows: Cell[][]) =>
  `\n## ${title}\n\n${rows.length > 0 ? markdownTable([header, ...rows]) : 'None.\n'}`;

export function coverageView(selected: readonly TracedEntry[]): TraceView {
  const coverage = coverageOf(selected);
  const { orphans, unsatisfied, unverified } = coverage.gaps;
  const { scenarios } = coverage;
  const untested = scenarios.filter(({ verifiedBy }) => verifiedBy.length === 0);
  const rows = [
    ['Metric', 'Value'],
    ['Total entries', coverage.total],
    ...Object.entries(coverage.byType).map(([type, count]) => [`Type ${type}`, count]),
    ['With Satisfies', coverage.withSatisfies],
    ['Without Satisfies', coverage.withoutSatisfies],
    ['Orphans', orphans.length],
    ['Unsatisfied', unsatisfied.length],
    ['Unverified', unverified.length],
    ...(scenarios.length > 0
      ? [
          ['Scenarios', scenarios.length],
          ['Unverified scenarios', untested.length],
        ]
      : []),
  ];
  const titles = new Map(selected.map(({ displayId, title }) => [displayId, title]));
  const gap = (title: string, ids: string[]) =>
    section(
      title,
      ['ID', 'Title'],
      ids.map((id) => [id, titles.get(id) ?? '']),
    );
  const gaps = gap('Orphans', orphans) + gap('Unsatisfied', unsatisfied) + gap('Unverified', unverified);
  const tests = scenarios.map(({ id, scenario, verifiedBy }) => [id, scenario, verifiedBy.join(', ')]);
  const byScenario = tests.length > 0 ? section('Scenarios', ['ID', 'Scenario', 'Verified-by'], tests) : '';
  return { json: coverage, rows, markdown: `# Coverage\n\n${markdownTable(rows)}${gaps}${byScenario}` };
}

export function entryView(project: Project, entry: TracedEntry, maxDepth: number | undefined): TraceView {
  const describe = ({ relation, name, other }: Trace) => ({
    id: name,
    relation,
    found: other !== undefined,
    ...(other && { title: other.title, ...placeOf(project, other) }),
  });
  const where = (other?: TracedEntry) => (other ? `${project.relative(other.path)}:${other.line}` : 'not found');
  const cells = ({ name, other }: Trace) => [name, other?.title ?? '', where(other)];
  const chain = chainOf(entry, 'outgoing', maxDepth);
  const { displayId, title, body, attributes, incoming } = entry;
  const { id: entryId, ...compiled } = compiledEntry(project, entry);
  const sources = new Set(incoming.flatMap(({ other }) => other ?? []));
  const kind = `${compiled.shape === 'Reference' ? 'A cited work' : 'An entry'}${compiled.type ? ` of the type ${literal(compiled.type)}` : ''}`;
  const upward = chain.map((step) => [...cells(step), step.depth, step.via]);
  const downward = incoming.map((trace) => [...cells(trace), trace.relation]);
  return {
    json: {
      entry: { ...compiled, entryId, ...matrixRow(entry), ...placeOf(project, entry) },
      forwardLinks: compiledLinks(project, entry),
      reverseLinks: [...sources].flatMap((each) => compiledLinks(project, each)).filter(({ to }) => to === displayId),
      chain: chain.map((step) => ({ ...describe(step), depth: step.depth, via: step.via })),
      dependents: incoming.map(describe),
    },
    rows: [
      ['Direction', 'ID', 'Title', 'Place', 'Relation', 'Depth', 'Via'],
      ...chain.map((step) => ['up', ...cells(step), step.relation, step.depth, step.via]),
      ...downward.map((row) => ['down', ...row, 1, displayId]),
    ],
    markdown: [
      `# ${literal(`${displayId} ${title}`.trim())}\n\n${kind}, in ${literal(where(entry))}.\n`,
      body &&
        `\n${body
          .split('\n')
          .map((line) => (line ? `    ${printable(line)}` : ''))
          .join('\n')}\n`,
      section(
        'Attributes',
        ['Key', 'Value'],
        attributes.map(({ key, value }) => [key, value]),
      ),
      section('Satisfies', ['ID', 'Title', 'Place', 'Depth', 'Via'], upward),
      section('Dependents', ['ID', 'Title', 'Place', 'Relation'], downward),
    ].join(''),
  };
}

export const nextIdView = ({ displayId, type }: { displayId: string; type?: string }): TraceView => ({
  json: { type, displayId },
  rows: [['ID'], [displayId]],
  markdown: `${printable(displayId)}\n`,
});
