import type { FileSettings, ResolvedConfig } from '@kblint/config';
import { paths, recordOf, remember, Source, type Workspace } from '@kblint/core';
import { entryRoot, isSourceFile, type MarkspecContext, MarkspecProject, readCode } from '@kblint/markspec';

/** Finds the MarkSpec project of each folder. Like a config, each is read once. */
export class MarkspecProjects {
  readonly #byRoot = new Map<string, MarkspecProject>();
  readonly #byFolder = new Map<string, MarkspecProject>();
  readonly #contexts = new Map<FileSettings, Map<MarkspecProject, MarkspecContext>>();

  constructor(private readonly workspace: Workspace) {}

  /** `fallback` is the root of a file that lies in no such project. */
  #around(path: string, fallback: string): MarkspecProject {
    const folder = paths.dirname(path);
    return remember(this.#byFolder, folder, () => {
      const root = entryRoot(this.workspace, folder, fallback);
      return remember(this.#byRoot, root, () => new MarkspecProject(this.workspace, root));
    });
  }

  contextOf(path: string, fallback: string, settings: FileSettings): MarkspecContext {
    const project = this.#around(path, fallback);
    return remember(
      remember(this.#contexts, settings, () => new Map()),
      project,
      () => {
        const rules = settings.rules.filter(({ rule }) => rule.tags?.includes('markspec'));
        return { project, ownTypes: rules.flatMap(({ options }) => Object.keys(recordOf(options.types))) };
      },
    );
  }

  /** Tells whether a file is source code with entries that a config has checked. */
  checksCode(path: string, fallback: string, config: ResolvedConfig): boolean {
    if (!config.checksEntries || !isSourceFile(path)) return false;
    const source = new Source(this.workspace.readText(path) ?? '');
    const { entries, detached } = readCode(source, path, this.#around(path, fallback));
    return entries.length + detached.length > 0;
  }

  /** Says why a run under MarkSpec's rules leaves a file alone, as a clause. */
  whyLeftOut(path: string, fallback: string): string | undefined {
    const project = this.#around(path, fallback);
    if (project.excludes(path)) return 'is excluded by .markspec.yaml';
    return project.originOf(path) ? 'comes with the MarkSpec profile' : undefined;
  }

  /** Tells whether the project of a file that was discovered is read from one of some paths, such as its profile. */
  bearsOn(changed: ReadonlySet<string>, path: string): boolean {
    return [...(this.#byFolder.get(paths.dirname(path))?.inputs.keys() ?? [])].some((input) => changed.has(input));
  }

  /** Tells whether a project was read from a file. */
  dependsOn(path: string): boolean {
    return [...this.#byRoot.values()].some(({ inputs }) => inputs.has(path));
  }
}
