import { type Edit, type Link, type Node, paths, type Workspace, type WorkspaceFile } from '@kblint/core';

/** An edit that adds or drops the extension, if the link then leads to the document that it was meant for. */
export function respell(link: Link, from: WorkspaceFile, workspace: Workspace, add: boolean): Edit | undefined {
  const targetOf = (path: string) => {
    const target = workspace.resolve({ ...link, path, fragment: undefined }, from);
    return target.status === 'found' ? target.path : undefined;
  };
  const { extensions } = from.language;
  const { path, pathEnd } = link;
  const written = extensions.find((extension) => path.endsWith(extension));
  if (path === '' || add === (written !== undefined)) return undefined;
  const current = targetOf(path);
  if (written !== undefined) {
    const stays = current && paths.basename(path) !== written && targetOf(path.slice(0, -written.length)) === current;
    return stays ? { start: pathEnd - written.length, end: pathEnd, text: '' } : undefined;
  }
  const text = extensions.find((extension) => {
    const target = targetOf(path + extension);
    return target !== undefined && target === (current ?? target);
  });
  return text === undefined ? undefined : { start: pathEnd, end: pathEnd, text };
}

/** Edits that leave only the text of a link. */
export function unlink({ start, end, children }: Node): Edit[] | undefined {
  const [first, last] = [children[0], children.at(-1)];
  if (!first || !last) return undefined;
  return [
    { start, end: first.start, text: '' },
    { start: last.end, end, text: '' },
  ];
}
