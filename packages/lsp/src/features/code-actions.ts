import { CodeActionKind, CodeActionTriggerKind } from 'vscode-languageserver';
import type { Feature } from '../editor.ts';
import { fixAll } from './formatting.ts';
import { quickFixes } from './quick-fixes.ts';

const FIX_ALL = `${CodeActionKind.SourceFixAll}.kblint`;

export const codeActions: Feature = {
  capabilities: { codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, FIX_ALL] } },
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
        return actions;
      }),
    );
  },
};
