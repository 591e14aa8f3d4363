import { CodeActionKind, CodeActionTriggerKind } from 'vscode-languageserver';
import type { Feature } from '../editor.ts';
import { fixAll } from './formatting.ts';
import { quickFixes } from './quick-fixes.ts';
import { REFACTOR_KINDS, refactorings, resolveRefactoring, resolvesEdits } from './refactorings.ts';

const FIX_ALL = `${CodeActionKind.SourceFixAll}.kblint`;

export const codeActions: Feature = {
  capabilities: {
    codeActionProvider: {
      codeActionKinds: [CodeActionKind.QuickFix, FIX_ALL, ...REFACTOR_KINDS],
      resolveProvider: true,
    },
  },
  register(editor) {
    editor.connection.onCodeAction(({ textDocument, range, context: { only, triggerKind } }) =>
      editor.about(textDocument, async (opened, state) => {
        const wants = (kind: string) => only?.some((each) => each === '' || `${kind}.`.startsWith(`${each}.`));
        const actions = wants(CodeActionKind.QuickFix) === false ? [] : await quickFixes(editor, opened, state, range);
        // An editor asks by itself at each move of the cursor, and shows no source actions then.
        if (wants(FIX_ALL) ?? triggerKind !== CodeActionTriggerKind.Automatic) {
          const edits = await fixAll(editor, opened, state.project);
          const changes = { [textDocument.uri]: edits };
          if (edits.length > 0)
            actions.push({ title: 'Apply all safe kblint fixes', kind: FIX_ALL, edit: { changes } });
        }
        const byDefault = resolvesEdits(editor) || triggerKind !== CodeActionTriggerKind.Automatic;
        const kinds = REFACTOR_KINDS.filter((kind) => wants(kind) ?? byDefault);
        return kinds.length > 0
          ? actions.concat(await refactorings(editor, state.project, opened, range, kinds))
          : actions;
      }),
    );
    editor.connection.onCodeActionResolve((action) => resolveRefactoring(editor, action));
  },
};
