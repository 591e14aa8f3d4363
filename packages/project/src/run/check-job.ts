import type { Task } from '../options.ts';
import type { Project } from '../project.ts';
import type { Job } from '../threads/job.ts';
import { type PackedDiagnostics, packDiagnostics, unpackDiagnostics } from '../threads/packing.ts';
import { runJob, type ThreadOptions } from '../threads/threads.ts';
import { checkFile, type FileOutcome } from './check-file.ts';

type PackedOutcome = Omit<FileOutcome, 'diagnostics'> & { diagnostics: PackedDiagnostics };

export const checkJob: Job<Task, FileOutcome, PackedOutcome> = {
  name: 'check',
  run: checkFile,
  weight: ({ mode }) => (mode === 'check' ? 1 : 2),
  writes: ({ mode, dryRun }) => mode !== 'check' && !dryRun,
  pack: (outcome) => ({ ...outcome, diagnostics: packDiagnostics(outcome.diagnostics) }),
  unpack: (outcome) => ({ ...outcome, diagnostics: unpackDiagnostics(outcome.diagnostics) }),
};

/** The per-file stage. */
export const checkFiles = (
  project: Project,
  files: readonly string[],
  task: Task,
  options: ThreadOptions,
): Promise<FileOutcome[]> => runJob(project, files, checkJob, task, options);
