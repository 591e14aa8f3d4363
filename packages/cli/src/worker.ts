import '@kblint/api/lend';
import { type AnyJob, checkJob, serveJob } from '@kblint/project';

async function findJob(name: string): Promise<AnyJob> {
  if (name === checkJob.name) return checkJob;
  const { JOBS } = await import('@kblint/knowledge');
  return JOBS.find((job) => job.name === name) as AnyJob;
}

/** Where every worker thread starts. */
export const work = (): Promise<void> => serveJob(findJob);
