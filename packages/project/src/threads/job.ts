import type { Timings } from '@kblint/core';
import type { Project } from '../project.ts';

/** Work on one file that any thread can do. Its input and its result are plain data. */
export interface Job<Input, Result, Packed = Result> {
  /** What a worker thread finds it by. */
  name: string;
  run(project: Project, path: string, input: Input, timings?: Timings): Promise<Result>;
  /** How long it takes, against a check of the same file. */
  weight?(input: Input): number;
  /** Whether it may write files, so that Ctrl-C has to wait for the threads. */
  writes?(input: Input): boolean;
  /** A form of the result that is quicker to send. */
  pack?(result: Result): Packed;
  unpack?(packed: Packed): Result;
}
