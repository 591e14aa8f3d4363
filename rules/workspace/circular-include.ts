import { defineRule, type IncludeCycle, type Link, paths, type Workspace, type WorkspaceFile } from '@kblint/core';

const SHOWN = 8;

interface Step {
  file: WorkspaceFile;
  /** The includes that are still to follow, last first, and the one being followed. */
  pending: Include[];
  link?: Link;
}
type Include = [link: Link, target: string];

function includesOf(workspace: Workspace, file: WorkspaceFile): Include[] {
  const includes: Include[] = [];
  if (file.language.links?.includeCycles) return includes;
  for (const link of file.facts.links) {
    if ((link.kind !== 'include' && link.kind !== 'embed') || link.partial || link.fragment) continue;
    const resolution = workspace.resolve(link, file);
    if (resolution.status === 'found') includes.push([link, resolution.path]);
  }
  return includes;
}

/** Walks the includes depth first, and yields the open steps and the index of the one that the last leads back to. */
function* cycles(workspace: Workspace, starts: readonly WorkspaceFile[]): Iterable<[Step[], number]> {
  const depths = new Map<string, number | 'done'>();
  const steps: Step[] = [];
  const enter = (file: WorkspaceFile | undefined) => {
    if (!file || depths.has(file.path)) return;
    depths.set(file.path, steps.length);
    steps.push({ file, pending: includesOf(workspace, file).reverse() });
  };
  for (const start of starts) {
    enter(start);
    for (let step = steps.at(-1); step; step = steps.at(-1)) {
      const [link, target] = step.pending.pop() ?? [];
      step.link = link;
      if (target === undefined) depths.set((steps.pop() as Step).file.path, 'done');
      else if (typeof depths.get(target) === 'number') yield [steps, depths.get(target) as number];
      else enter(workspace.file(target));
    }
  }
}

export default defineRule({
  name: 'circular-include',
  kind: 'workspace',
  description: 'No file includes or embeds itself, directly or through others',
  check({ workspace, files, report }) {
    const checked = new Set(files.map(({ path }) => path));
    const included = new Set(files.flatMap((file) => includesOf(workspace, file).map(([, target]) => target)));
    // From the top documents first, so that the report is on the include at which a build would go round.
    const starts = files.toSorted((a, b) => Number(included.has(a.path)) - Number(included.has(b.path)));
    const reported = new Set<Link>();
    const reportOnce = (file: WorkspaceFile, { link, paths: way }: IncludeCycle) => {
      if (reported.has(link)) return;
      reported.add(link);
      const names = way.slice(0, SHOWN).map((path) => paths.relative(file.root, path));
      if (way.length > SHOWN) names.push('…');
      report(file.path, link, `This ${link.kind} goes round in a circle: ${names.join(' → ')} → ${names[0]}`);
    };
    for (const [steps, first] of cycles(workspace, starts)) {
      const last = steps.findLastIndex(({ file }) => checked.has(file.path));
      const { file, link } = steps[last] as Required<Step>;
      const way = steps.slice(first, first + SHOWN + 1).map((step) => step.file.path);
      if (last >= first) reportOnce(file, { link, paths: way });
    }
    for (const file of files) {
      for (const cycle of file.language.links?.includeCycles?.(file, workspace) ?? []) reportOnce(file, cycle);
    }
  },
});
