import type { Project } from '@kblint/project';

export interface ReporterOptions {
  color: boolean;
  project: Project;
  /** Of the terminal, if the report goes to one. */
  width?: number;
  /** The fixes were shown, and not made. */
  isPreview?: boolean;
  /** The command line was `kblint` alone, so a command that the report offers drops nothing of it. */
  isBare?: boolean;
  /** The flags of the run, which need no recommending. */
  given?: { 'unsafe-fixes'?: boolean; baseline?: string };
  /** For what the user should know about the report itself. */
  onNotice?(message: string): void;
}
