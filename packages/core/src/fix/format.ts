import type { Document } from '../document/document.ts';
import type { Workspace } from '../graph/workspace.ts';
import type { Diagnostic } from '../lint/diagnostic.ts';
import { dispatch, type Timings } from '../lint/dispatch.ts';
import { failureDiagnostic } from '../lint/lint.ts';
import type { Fix } from '../plugin/rule.ts';
import type { ActiveFormatter } from '../plugin/settings.ts';
import type { FixGuard, Proposal } from './proposal.ts';

export interface FormatResult {
  proposals: Proposal[];
  failures: Diagnostic[];
}

/** Asks the formatters what they would change. */
export function proposeFormatting(
  document: Document,
  formatters: readonly ActiveFormatter[],
  guard: FixGuard,
  workspace: Workspace,
  timings?: Timings,
): Promise<FormatResult> {
  return workspace.settle(() => {
    const proposals: Proposal[] = [];
    const listeners = formatters.map(({ formatter, options, requested = false }) => {
      const edit = (fix: Fix, details?: { unsafe?: boolean }) => {
        const proposal = { owner: formatter, fix, unsafe: details?.unsafe ?? false };
        if (guard.permits(proposal)) proposals.push(proposal);
      };
      return {
        name: formatter.name,
        create: () => formatter.create({ document, options, requested, workspace, edit }),
      };
    });
    const errors = dispatch(document, listeners, timings);
    return {
      proposals: proposals.filter(({ owner }) => !errors.has(owner.name)),
      failures: Array.from(errors, ([name, error]) => failureDiagnostic(`Formatter ${name}`, document.path, error)),
    };
  });
}
