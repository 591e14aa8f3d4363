import { type FileContext, paths, type Workspace } from '@kblint/core';
import { isAsciidoc } from '../files.ts';
import { knownParts } from './attributes.ts';

const namePartsOf = (target: string) => knownParts(target.split(/[/$:]/).at(-1) as string);

/** Attributes stand for all of the name but its extension. */
const isAnyName = (parts: readonly string[]) => parts.length > 1 && /^(?:\.\w+)?$/.test(parts.join(''));

/** Whether the target of an include spells out enough of a file's name to mean it, whatever its attributes hold. */
export function mayName(target: string, path: string): boolean {
  const name = paths.basename(path);
  const parts = namePartsOf(target);
  if (parts.length === 1) return name === parts[0];
  const fits = name.startsWith(parts[0] as string) && name.endsWith(parts.at(-1) as string);
  return fits && !isAnyName(parts) && parts.every((part) => name.includes(part));
}

/** A view: the targets of all that looks like an include, found without parsing. */
function includeTargets(workspace: Workspace, root: string): string[] {
  const texts = workspace
    .documentsUnder(root)
    .filter(isAsciidoc)
    .map((path) => workspace.readText(path) ?? '');
  const found = texts.flatMap((text) => [...text.matchAll(/include::([^[\n]{1,500})\[/g)]);
  return [...new Set(found.map(([, target = '']) => target))];
}

/** A quick look that spares most files the assembly of all books. */
export const mayBeNamedByInclude = ({ path, root }: FileContext, workspace: Workspace): boolean =>
  workspace.view(includeTargets, root).some((target) => mayName(target, path) || isAnyName(namePartsOf(target)));
