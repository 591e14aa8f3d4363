import { paths, UserError } from '@kblint/core';
import { absolutePath, holdInterrupt, ioError, realPath } from '@kblint/files';
import { findJournal, type JournalPlace, type Project } from '@kblint/project';
import { belongsToGit } from '../plan/guards.ts';
import { type DiskStep, removeLeftovers, undoStep } from './disk-steps.ts';
import { closeJournal, readJournal } from './journal.ts';

/** This says what taking a refactoring back did, with paths as reports spell them. */
export interface Recovery {
  restored: string[];
  /** Someone has changed these since, so they stay as they are. `original` holds what was there before. */
  kept: { path: string; original?: string }[];
}

/** Refuses a step that leads out of the project. Earlier steps may have moved a link, so the disk is asked anew. */
function confineStep(project: Project, { file, top }: JournalPlace, step: DiskStep): void {
  const realTop = realPath(top);
  for (const path of step.kind === 'move' ? [step.from, step.path] : [step.path]) {
    // A link is moved or passed over, and never followed.
    const real = absolutePath(realPath(paths.dirname(path)), `./${paths.basename(path)}`);
    if (real !== realTop && paths.isInside(realTop, real) && !belongsToGit(realTop, real)) continue;
    throw new UserError(
      `${project.relative(file)} names ${path}, which is no file of this project. Delete the journal, and mend the documents by hand.`,
    );
  }
}

/** Takes steps back, the last first, and closes their journal. Where that fails, the journal stays for another try. */
export function takeBack(project: Project, journal: JournalPlace, steps: readonly DiskStep[]): Recovery {
  const restored = new Set<string>();
  const kept: Recovery['kept'] = [];
  removeLeftovers(steps);
  for (const step of steps.toReversed()) {
    confineStep(project, journal, step);
    const path = project.relative(step.path);
    try {
      const undoing = undoStep(step);
      if (undoing.status === 'restored') restored.add(step.kind === 'move' ? project.relative(step.from) : path);
      if (undoing.status === 'kept')
        kept.push({ path, original: undoing.original && project.relative(undoing.original) });
    } catch (error) {
      throw ioError('write', path, error);
    }
  }
  try {
    closeJournal(journal);
  } catch (error) {
    throw ioError('write', project.relative(journal.file), error);
  }
  return { restored: [...restored].sort(), kept };
}

/** Says that a file was not put back. */
export const describeKept = ({ path, original }: Recovery['kept'][number]): string =>
  `${path} was changed since, and is left as it is.${original ? ` Compare it with ${original}.` : ''}`;

/** Takes back the refactoring that was cut off in a project, if there is one. */
export async function recover(project: Project): Promise<Recovery | undefined> {
  const journal = findJournal(project);
  if (!journal) return undefined;
  // A config may be half moved, so none is read to find the project's root.
  if (journal.top !== project.cwd && journal.top !== project.tree.checkouts.around(project.cwd)?.root)
    throw new UserError(`The refactoring was made in ${journal.top}. Run "kblint recover" there.`);
  const steps = readJournal(project, journal);
  for (const step of steps) confineStep(project, journal, step);
  return holdInterrupt(() => takeBack(project, journal, steps));
}
