import { type Document, fixDocument } from '@kblint/core';
import type { OpenDocument, Project } from '@kblint/project';
import type { TextEdit } from 'vscode-languageserver';
import { isChecked } from '../diagnostics.ts';
import type { Editor, Feature } from '../editor.ts';
import { minimalEdits } from '../minimal-edits.ts';

/** The edits that lead the editor's buffer from one version of a document to another. */
export function editsBetween(editor: Editor, before: Document, after: Document): TextEdit[] {
  if (before === after) return [];
  const bom = editor.buffers.get(before.path)?.bom ? '\ufeff' : '';
  return minimalEdits(bom + before.source.original, bom + after.source.original);
}

/** What `--fix` would do to the document. */
export async function fixAll(editor: Editor, { document, settings }: OpenDocument, project: Project) {
  if (!(await isChecked(project, document.path))) return [];
  const result = await fixDocument(document, settings, { workspace: project.workspace });
  for (const { rule, message } of result.lint.diagnostics) {
    if (['rule-error', 'fix-conflict', 'fix-limit'].includes(rule)) editor.complain(message);
  }
  return editsBetween(editor, document, result.document);
}

export const formatting: Feature = {
  capabilities: { documentFormattingProvider: true },
  register(editor) {
    editor.connection.onDocumentFormatting(({ textDocument }) =>
      editor.about(textDocument, (opened, { project }) => fixAll(editor, opened, project)),
    );
  },
};
