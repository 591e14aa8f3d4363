import type { Rule } from '@kblint/core';
import type { Project } from '@kblint/project';

/** The rule behind a diagnostic. The engine's own diagnostics have none. */
export const findRule = (project: Project, name: string): Rule | undefined =>
  project.configs.loaded.map(({ registry }) => registry.rules.get(name)).find(Boolean);
