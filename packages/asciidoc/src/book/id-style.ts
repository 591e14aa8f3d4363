import { detached, paths, type Workspace, type WorkspaceFile } from '@kblint/core';
import { isAsciidoc } from '../files.ts';
import { generateId } from '../ids.ts';
import { coordinatesOf } from './antora.ts';
import { isCopiedToAntora } from './build-files.ts';

const GITHUB_FILES = /^(?:readme|contributing|changelog)\b/i;
const GITHUB_STYLE = { prefix: '', separator: '-' };
/** Fewer could be the same slip made again. */
const ENOUGH_WITNESSES = 4;

const REFERENCE = /(?:<<|xref:|link:)(?:[^\s#,[>]{0,200}#)?([^\s#,[>]{1,200})[,[>]/g;
const EXPLICIT_ID = /\[(?:\[|\w*#|id="?)([^\s[\],."%]{1,200})/g;
const TITLE_WITHOUT_ID = /^={1,6} +(\S.*)(?<!^\[(?:\[|\w*#|id=).*\n.*)/gm;

const matchesIn = (text: string, pattern: RegExp) =>
  Array.from(text.matchAll(pattern), ([, each = '']) => detached(each));

/** A view: what a file's text says about ids. It is not parsed, since one file's check needs this of all others. */
function witnessOf(workspace: Workspace, path: string) {
  const text = workspace.readText(path)?.replace(/\r\n?/g, '\n') ?? '';
  return {
    references: matchesIn(text, REFERENCE),
    explicit: matchesIn(text, EXPLICIT_ID),
    titles: /^:idprefix[:!]/m.test(text) ? [] : matchesIn(text, TITLE_WITHOUT_ID),
  };
}

/** A view: whether a project's links name sections as GitHub does, time and again, and never as Asciidoctor does. */
function linksAsGithub(workspace: Workspace, root: string): boolean {
  const witnesses = workspace
    .documentsUnder(root)
    .filter(isAsciidoc)
    .map((path) => workspace.view(witnessOf, path));
  const references = new Set(witnesses.flatMap((each) => each.references));
  const titles = [...new Set(witnesses.flatMap((each) => each.titles))];
  if (references.size < ENOUGH_WITNESSES || titles.some((title) => references.has(generateId(title)))) return false;
  const restyled = new Set(titles.map((title) => generateId(title, GITHUB_STYLE)));
  for (const { explicit } of witnesses) for (const id of explicit) restyled.delete(id);
  return [...restyled].filter((id) => references.has(id)).length >= ENOUGH_WITNESSES;
}

/** Whether `idprefix` and `idseparator` seem to come from outside the sources: from Antora's playbook, or a build. */
export const hostSetsIdStyle = (root: WorkspaceFile, workspace: Workspace): boolean =>
  coordinatesOf(root) !== undefined ||
  GITHUB_FILES.test(paths.basename(root.path)) ||
  isCopiedToAntora(root, workspace) ||
  workspace.view(linksAsGithub, root.root);
