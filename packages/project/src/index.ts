export * from './project.ts';
export * from './run/check-file.ts';
export * from './run/discover.ts';
export * from './run/report.ts';
export * from './run/run.ts';
export { allowEngineTuning } from './threads/engine-tuning.ts';
export { releaseBuffers } from './threads/queue.ts';
export { type Job, runJob } from './threads/threads.ts';
export * from './threads/worker.ts';
