import { readFileSync } from 'node:fs';
import { forgetScripts } from '@kblint/config';
import { attempt } from '@kblint/core';
import { digest } from '../cache/fingerprints.ts';
import { Project, type ProjectOptions } from '../project.ts';
import { scriptFiles } from './settings-files.ts';

const contentOf = (path: string) => attempt(() => digest(readFileSync(path)));

/** For a long-lived process that keeps nothing and watches nothing: each piece of work sees the disk as it is then. */
export class FreshProjects {
  /** The configs and plugins that Node holds, as they were when it loaded them. */
  readonly #scripts = new Map<string, string | undefined>();
  #queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly options: ProjectOptions) {}

  /** Runs `work` on a new project, once all earlier work is done. */
  use<Value>(work: (project: Project) => Promise<Value>): Promise<Value> {
    const result = this.#queue.then(async () => {
      await this.#forgetChangedScripts();
      return work(new Project(this.options)).finally(() => this.#noteScripts());
    });
    this.#queue = result.catch(() => {});
    return result;
  }

  /** Resolves when no work is left, and none has come for a turn of the event loop. */
  async idle(): Promise<void> {
    for (let last: unknown; last !== this.#queue; await new Promise(setImmediate)) {
      last = this.#queue;
      await last;
    }
  }

  #noteScripts(): void {
    for (const path of scriptFiles()) if (!this.#scripts.has(path)) this.#scripts.set(path, contentOf(path));
  }

  async #forgetChangedScripts(): Promise<void> {
    const files = scriptFiles();
    if ([...files, ...this.#scripts.keys()].every((path) => this.#scripts.get(path) === contentOf(path))) return;
    await forgetScripts(files);
    this.#scripts.clear();
    this.#noteScripts();
  }
}
