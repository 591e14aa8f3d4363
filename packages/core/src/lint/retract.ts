import type { Workspace } from '../graph/workspace.ts';
import type { ActiveRule } from '../plugin/settings.ts';
import type { Diagnostic } from './diagnostic.ts';

/** A file's diagnostics without those that their rules take back with the other files in view. */
export async function withoutRetracted(
  workspace: Workspace,
  path: string,
  diagnostics: readonly Diagnostic[],
  rules: readonly ActiveRule[],
): Promise<readonly Diagnostic[]> {
  let kept = diagnostics;
  for (const { rule } of rules) {
    if (rule.kind === 'workspace' || !rule.retracts || !kept.some((each) => each.rule === rule.name)) continue;
    const open = kept;
    kept = await workspace.settle(() => {
      const file = workspace.file(path);
      return open.filter((each) => !(file && each.rule === rule.name && rule.retracts?.(each.line, file, workspace)));
    });
  }
  return kept;
}
