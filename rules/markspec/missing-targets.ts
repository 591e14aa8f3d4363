import { quote, type Suggestion, WordIndex, type Workspace } from '@kblint/core';
import {
  catalogueAt,
  type EntryRecord,
  type EntryReference,
  type MarkspecProject,
  splitNumber,
} from '@kblint/markspec';

function namesIn(workspace: Workspace, root: string) {
  const { entries, imported } = catalogueAt(workspace, root);
  const [names = [], others = []] = [entries, imported].map((all) => all.map(({ displayId }) => displayId));
  return {
    words: new WordIndex(new Set([...names, ...others])),
    series: new Set(names.map((name) => splitNumber(name).stem)),
  };
}

/** A profile or project that is not here may have a target, but not in a numbered series of this project's own. */
export function mayBeElsewhere(workspace: Workspace, root: string, target: string): boolean {
  const { project, upstreams } = catalogueAt(workspace, root);
  if (upstreams.isComplete && !project.lacksProfile) return false;
  const { stem, digits } = splitNumber(target);
  return digits === '' || !workspace.view(namesIn, root).series.has(stem);
}

/** MarkSpec's code for a missing target. */
export function missingCode(
  { relation }: EntryReference,
  { legacy }: EntryRecord,
  { upstreams }: MarkspecProject,
): string {
  if (relation === 'References') return 'T005';
  if (relation === 'Supersedes') return 'T012';
  if (!legacy) return upstreams.length > 0 ? 'T014' : 'L006';
  return { Satisfies: 'T001', Allocates: 'T008', 'Derived-from': 'T004' }[relation] ?? 'L006';
}

export function missingTarget(
  workspace: Workspace,
  root: string,
  { relation, target, start, end }: EntryReference,
  from: EntryRecord,
): [message: string, suggestion?: Suggestion] {
  const problem = `${relation} names ${quote(target)}, but the project has no such entry`;
  const likely = workspace.view(namesIn, root).words.nearest(target);
  if (!likely || likely === from.displayId) return [problem];
  const suggestion = { title: `Change to ${quote(likely)}`, edits: [{ start, end, text: likely }] };
  return [`${problem}; did you mean ${quote(likely)}?`, suggestion];
}
