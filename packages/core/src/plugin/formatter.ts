import type { Document } from '../document/document.ts';
import type { ChangeKind } from '../fix/meaning.ts';
import type { Workspace } from '../graph/workspace.ts';
import type { OptionSchemas, OptionsOf } from './options.ts';
import type { Fix, Visitors } from './rule.ts';

export interface FormatterContext<Options> {
  document: Document;
  options: Options;
  /** A config names the formatter, and not only a built-in preset. */
  requested: boolean;
  /** Other files' facts. The formatter runs again if it asked for some that were not loaded yet. */
  workspace: Workspace;
  /** Proposes edits that are applied together or not at all. Propose none when the text is already right. */
  edit(fix: Fix, details?: { unsafe?: boolean }): void;
}

export interface Formatter<Schemas = OptionSchemas> {
  name: string;
  description: string;
  /** By default, all. */
  languages?: readonly string[];
  options?: Schemas;
  /** The one kind of change that verification lets through. Without it, the document must render as before. */
  changes?: ChangeKind;
  /** Rules whose findings it clears. A comment that disables one of them stops the formatter too. */
  covers?: readonly string[];
  /** Its edits wait until no other is left. */
  last?: boolean;
  create(context: FormatterContext<OptionsOf<Schemas>>): Visitors;
}

export function defineFormatter<const Schemas extends OptionSchemas = Record<never, never>>(
  formatter: Formatter<Schemas>,
): Formatter {
  return formatter as Formatter;
}
