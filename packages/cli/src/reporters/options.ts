import type { Project } from '@kblint/project';

export interface ReporterOptions {
  color: boolean;
  project: Project;
  /** The fixes were shown, and not made. */
  isPreview?: boolean;
  /** For what the user should know about the report itself. */
  onNotice?(message: string): void;
}
