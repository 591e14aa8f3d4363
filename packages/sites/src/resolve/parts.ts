import { type Anchor, type Link, quote, type Resolution, Source, type Workspace } from '@kblint/core';

/** Returns the named parts of any text file. The key is the pattern that finds their names, then the path. */
function sectionsOf(workspace: Workspace, key: string): Map<string, Anchor> | undefined {
  const [pattern = '', path = ''] = key.split('\0');
  const text = workspace.readText(path);
  if (!text) return undefined;
  const source = new Source(text);
  return new Map(
    Array.from(source.text.matchAll(new RegExp(pattern, 'g')), ({ 0: whole, 1: id = '', index }) => [
      id,
      { ...source.place({ start: index, end: index + whole.length }), id, kind: 'explicit' },
    ]),
  );
}

/** Finishes the resolution of an include, whose fragment names a part that `opening` marks in the file. */
export function openInclude(path: string, link: Link, workspace: Workspace, opening: RegExp | undefined): Resolution {
  const { fragment } = link;
  const sections = fragment && opening ? workspace.view(sectionsOf, `${opening.source}\0${path}`) : undefined;
  if (!fragment || !sections || sections.has(fragment)) return { status: 'found', path };
  const reason = `Found no part named ${quote(fragment)} in ${quote(link.path, 160)}`;
  return { status: 'missing-anchor', path, candidates: [...sections.values()], reason };
}
