import { compareText } from '@kblint/core';
import type { Feature } from '../editor.ts';
import { anchorAt, linkAt, linksTo, placeOf, targetsOf } from '../targets.ts';

/** The backlinks of a link's target, of the heading or id under the cursor, or else of the document. */
export const references: Feature = {
  capabilities: { referencesProvider: true },
  register(editor) {
    editor.connection.onReferences(async ({ textDocument, position, context }) => {
      await editor.indexed();
      return editor.about(textDocument, async ({ document: { path, source } }, state) => {
        const { workspace } = state.project;
        const { backlinks } = await state.index();
        const file = workspace.file(path);
        if (!file) return null;
        const offset = editor.offset(path, source, position);
        const link = linkAt(file, offset);
        const [target] = link
          ? await targetsOf(workspace, link, file)
          : [{ path, anchor: anchorAt(file, offset, position.line + 1) }];
        if (!target) return [];
        const locations = linksTo(workspace, backlinks, target)
          .sort((a, b) => compareText(a.from.path, b.from.path) || a.link.start - b.link.start)
          .map(({ from, link }) => editor.location(from.path, link));
        return context?.includeDeclaration ? [editor.location(target.path, placeOf(target)), ...locations] : locations;
      });
    });
  },
};
