import type { Project } from '@kblint/project';

export interface ReporterOptions {
  color: boolean;
  project: Project;
  /** The fixes were shown, and not made. */
  isPreview?: boolean;
}
