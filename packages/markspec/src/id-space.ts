import type { FileContext, IdSpace, Workspace } from '@kblint/core';
import { catalogueAt, rootFor } from './catalogue.ts';

/** The `kind` of an entry's two identifiers. */
export const DISPLAY_ID_KIND = 'display id';
export const ENTRY_ID_KIND = 'entry Id';

/** An entry's ids are unique below its `project.yaml`, doc comments included. */
export function entryIdSpace(kind: string, file: FileContext, workspace: Workspace): IdSpace | undefined {
  if (kind !== DISPLAY_ID_KIND && kind !== ENTRY_ID_KIND) return undefined;
  const root = rootFor(workspace, file);
  return { root, findOutside: (id) => catalogueAt(workspace, root).inSources.find(id) };
}
