import type { Feature } from '../editor.ts';
import { linkAt, placeOf, targetsOf } from '../targets.ts';

export const definition: Feature = {
  capabilities: { definitionProvider: true },
  register(editor) {
    editor.connection.onDefinition(({ textDocument, position }) =>
      editor.about(textDocument, async ({ document: { path, source } }, { project: { workspace } }) => {
        const file = workspace.file(path);
        const link = file && linkAt(file, editor.offset(path, source, position));
        if (!link) return null;
        return (await targetsOf(workspace, link, file))
          .filter((target) => workspace.kind(target.path) === 'file')
          .map((target) => editor.location(target.path, placeOf(target)));
      }),
    );
  },
};
