import { FILE_START, paths, UserError } from '@kblint/core';
import type { Project } from '@kblint/project';
import type { Plan, PlanOptions } from '@kblint/refactor';
import {
  LSPErrorCodes,
  MessageType,
  type ResourceOperationKind,
  ResponseError,
  ShowMessageNotification,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import type { Editor } from './editor.ts';

/** A file in another workspace folder than the first is refactored within that folder's project. */
export async function optionsFor(project: Project, path: string): Promise<PlanOptions> {
  const folder = [project.cwd, ...project.roots.outsideTargets].find((each) => paths.isInside(each, path));
  return { root: await project.rootOf(folder ?? paths.dirname(path)) };
}

/** A refusal is an answer to the request, and no fault of the server or the config. */
export async function orRefusal<Value>(work: () => Promise<Value>): Promise<Value | ResponseError> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return new ResponseError(LSPErrorCodes.RequestFailed, error.message.replace(/,? or (?:use )?--force\./, '.'));
  }
}

/** An editor says which operations on files it can carry out. */
export const supports = ({ client }: Editor, operation: ResourceOperationKind): boolean =>
  client.workspace?.workspaceEdit?.resourceOperations?.includes(operation) ?? false;

function requireSupport(editor: Editor, operation: ResourceOperationKind, isNeeded: boolean): boolean {
  if (!isNeeded || supports(editor, operation)) return isNeeded;
  throw new UserError(`This editor does not let a server ${operation} files. Use kblint's command line for it.`);
}

const MAX_SHOWN = 10;

/** Shows what a plan leaves to the user. Call it only for one that the user has chosen. */
export function announce({ connection }: Editor, plan: Plan): Plan {
  const places = plan.stillMentioned.map(({ path, line }) => `${path}:${line}`);
  const shown = [
    ...places.slice(0, MAX_SHOWN),
    ...(places.length > MAX_SHOWN ? [`and ${places.length - MAX_SHOWN} more`] : []),
  ];
  const sentences = [
    ...plan.notices,
    ...(places.length > 0 ? [`The old name is still mentioned in ${shown.join(', ')}.`] : []),
  ];
  const message = `kblint: ${sentences.join(' ')}`;
  if (sentences.length > 0)
    void connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
  return plan;
}

/** A plan, for the editor to carry out. Edits name files as they are before any move. */
export function workspaceEdit(editor: Editor, { changes, moves }: Pick<Plan, 'changes' | 'moves'>): WorkspaceEdit {
  const edited = changes.map(({ path, before, after, edits }) => ({
    path,
    uri: editor.uriOf(path),
    isNew: !before,
    isGone: !after,
    edits: (before ? edits : [{ ...FILE_START, text: after?.text ?? '' }]).map(
      (edit): TextEdit => ({ range: editor.range(path, edit), newText: edit.text }),
    ),
  }));
  const touchesFiles = [
    requireSupport(editor, 'rename', moves.length > 0),
    requireSupport(
      editor,
      'create',
      edited.some(({ isNew }) => isNew),
    ),
    requireSupport(
      editor,
      'delete',
      edited.some(({ isGone }) => isGone),
    ),
  ].includes(true);
  if (!touchesFiles && !editor.client.workspace?.workspaceEdit?.documentChanges)
    return { changes: Object.fromEntries(edited.map(({ uri, edits }) => [uri, edits])) };
  return {
    documentChanges: [
      ...edited.filter(({ isNew }) => isNew).map(({ uri }) => ({ kind: 'create' as const, uri })),
      ...edited
        .filter(({ isGone }) => !isGone)
        .map(({ path, uri, edits }) => ({
          textDocument: { uri, version: editor.buffers.get(path)?.version ?? null },
          edits,
        })),
      ...moves.map(({ from, to }) => ({
        kind: 'rename' as const,
        oldUri: editor.uriOf(from),
        newUri: editor.uriOf(to),
      })),
      ...edited.filter(({ isGone }) => isGone).map(({ uri }) => ({ kind: 'delete' as const, uri })),
    ],
  };
}
