import { parentPort, workerData } from 'node:worker_threads';
import { checkFile } from './check-file.ts';
import { packDiagnostics } from './packing.ts';
import { Project } from './project.ts';
import { STARTED, takeFiles } from './queue.ts';
import type { PackedOutcome, WorkerInput, WorkerMessage } from './threads.ts';

const BATCH_SIZE = 16;

const send = (message: WorkerMessage) => parentPort?.postMessage(message);

/** A worker thread's whole life: it takes the next free file until none is left. */
export async function work(): Promise<void> {
  const { options, outsideTargets, files, task, counters } = workerData as WorkerInput;
  Atomics.add(counters, STARTED, 1);
  const project = new Project(options);
  for (const folder of outsideTargets) project.noteTarget(folder);
  const timings = task.timing ? new Map<string, number>() : undefined;
  let outcomes: [number, PackedOutcome][] = [];
  await takeFiles(counters, files.length, async (index) => {
    const outcome = await checkFile(project, files[index] as string, task, timings);
    outcomes.push([index, { ...outcome, diagnostics: packDiagnostics(outcome.diagnostics) }]);
    if (outcomes.length < BATCH_SIZE) return;
    send({ outcomes });
    outcomes = [];
  });
  send({ outcomes });
  send({ done: true, timings });
}
