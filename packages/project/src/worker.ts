import { parentPort, workerData } from 'node:worker_threads';
import { checkFile, type FileOutcome } from './check-file.ts';
import { Project } from './project.ts';
import type { WorkerInput, WorkerMessage } from './threads.ts';

const BATCH_SIZE = 16;

const { options, outsideTargets, files, task, next } = workerData as WorkerInput;
const send = (message: WorkerMessage) => parentPort?.postMessage(message);
const project = new Project(options);
for (const folder of outsideTargets) project.noteTarget(folder);
const timings = task.timing ? new Map<string, number>() : undefined;

let outcomes: [number, FileOutcome][] = [];
for (let index = Atomics.add(next, 0, 1); index < files.length; index = Atomics.add(next, 0, 1)) {
  outcomes.push([index, await checkFile(project, files[index] as string, task, timings)]);
  if (outcomes.length < BATCH_SIZE) continue;
  send({ outcomes });
  outcomes = [];
}
send({ outcomes });
send({ done: true, timings });
