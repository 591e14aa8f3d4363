import { type FileResult, type Place, paths } from '@kblint/core';
import { afterMoves, type Move, type TextFile } from '@kblint/files';
import type { Project } from '@kblint/project';

/** A file that is edited, created (no `before`) or deleted (no `after`). */
export interface PlannedChange {
  /** Where the file is before any move. */
  path: string;
  before?: TextFile;
  after?: TextFile;
  /** What turns `before` into `after`. Offsets count a line end as one character; the texts have the file's own. */
  edits: (Place & { text: string })[];
}

/** A place that names an old path, URL or heading, and was not changed. It is given as it is after the change. */
export interface Mention {
  /** As reports spell it. */
  path: string;
  line: number;
  column: number;
  text: string;
}

/** All that an operation would do. Plain data, with absolute paths; `applyPlan` carries it out. */
export interface Plan {
  /** Nothing outside it is touched. */
  root: string;
  changes: PlannedChange[];
  /** Made after the changes. */
  moves: Move[];
  /** Folders that are left with nothing in them and so are removed, innermost first. */
  emptied: string[];
  /** Where the operation's subject is afterwards, as addresses. */
  addresses: string[];
  /** Of a new MarkSpec entry. */
  displayId?: string;
  /** What a check would report afterwards and does not report now. */
  diagnostics: FileResult[];
  /** What the user should know, such as a document that could not be searched for links. */
  notices: string[];
  stillMentioned: Mention[];
}

/** What every operation takes. */
export interface PlanOptions {
  /** Refuse unless the addressed text, or its whole document, still has this content hash. */
  expectHash?: string;
  /** Go ahead although links would break. */
  force?: boolean;
  /** Keep the URLs of the pages that move or go alive. */
  redirect?: boolean;
  /** The project to work in. By default, that of the working folder. */
  root?: string;
}

export interface PlanSummary
  extends Pick<Plan, 'addresses' | 'displayId' | 'diagnostics' | 'notices' | 'stillMentioned'> {
  files: { action: 'edit' | 'create' | 'delete' | 'move'; path: string; from?: string; edits?: number }[];
}

/** A plan without its texts, and with paths as reports spell them. An edited file goes by its new path. */
export function summarisePlan(project: Project, plan: Plan): PlanSummary {
  const { moves, changes, addresses, displayId, diagnostics, notices, stillMentioned } = plan;
  const files: PlanSummary['files'] = moves.map(({ from, to }) => ({
    action: 'move',
    path: project.relative(to),
    from: project.relative(from),
  }));
  for (const { path, before, after, edits } of changes) {
    const name = project.relative(afterMoves(moves, path));
    if (before && after) files.push({ action: 'edit', path: name, edits: edits.length });
    else files.push({ action: after ? 'create' : 'delete', path: name });
  }
  return { files, addresses, displayId, diagnostics, notices, stillMentioned };
}

/** One file's part in a plan. A path is absent on the side where the file does not exist. */
export interface FileDifference {
  from?: string;
  to?: string;
  before?: TextFile;
  after?: TextFile;
}

/** A file, or all that a folder holds. */
export function filesAt({ tree, workspace }: Project, path: string): string[] {
  const files: string[] = [];
  const waiting = [path];
  for (const each of waiting) {
    const isFolder = workspace.kind(each) === 'folder' && !tree.isLink(each);
    if (!isFolder) files.push(each);
    else
      for (const name of [...(tree.list(each)?.keys() ?? []), ...tree.irregular(each)])
        waiting.push(paths.join(each, name));
  }
  return files;
}

/** A plan file by file, as a patch needs it, with paths from `folder`. Ask before the plan is applied. */
export function differencesOf(project: Project, { moves, changes }: Plan, folder = project.cwd): FileDifference[] {
  const byPath = new Map<string, Partial<PlannedChange>>();
  for (const { from } of moves) for (const path of filesAt(project, from)) byPath.set(path, {});
  for (const change of changes) byPath.set(change.path, change);
  return Array.from(byPath, ([path, { before, after }]) => ({
    from: after && !before ? undefined : paths.relative(folder, path),
    to: before && !after ? undefined : paths.relative(folder, afterMoves(moves, path)),
    before,
    after,
  }));
}
