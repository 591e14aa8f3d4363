import type { Document } from '../document/document.ts';
import { RangeSet } from '../document/ranges.ts';
import type { Edit } from '../document/source.ts';
import type { Workspace } from '../graph/workspace.ts';
import type { Diagnostic } from '../lint/diagnostic.ts';
import { dispatch, type Timings } from '../lint/dispatch.ts';
import { failureDiagnostic, type LintResult } from '../lint/lint.ts';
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
    const listeners = formatters.map(({ formatter, options }) => {
      const edit = (fix: Fix, details?: { unsafe?: boolean }) => {
        const proposal = { owner: formatter, fix, unsafe: details?.unsafe ?? false };
        if (guard.permits(proposal)) proposals.push(proposal);
      };
      return { name: formatter.name, create: () => formatter.create({ document, options, workspace, edit }) };
    });
    const errors = dispatch(document, listeners, timings);
    return {
      proposals: proposals.filter(({ owner }) => !errors.has(owner.name)),
      failures: Array.from(errors, ([name, error]) => failureDiagnostic(`Formatter ${name}`, document.path, error)),
    };
  });
}

/** A faulty fix is reported by the run that tries to apply it. */
function soundEdits(guard: FixGuard, fix: Fix): readonly Edit[] {
  try {
    return guard.edits(fix);
  } catch {
    return [];
  }
}

/** Leaves a covered diagnostic fixable only if its formatter does propose an edit on one of its lines. */
export async function confirmCovered(
  document: Document,
  formatters: readonly ActiveFormatter[],
  { covered, guard }: LintResult,
  workspace: Workspace,
): Promise<void> {
  const { source } = document;
  for (const rule of new Set(covered.map((diagnostic) => diagnostic.rule))) {
    const covering = formatters.filter(({ formatter }) => formatter.covers?.includes(rule));
    const { proposals } = await proposeFormatting(document, covering, guard, workspace);
    const edits = proposals.flatMap(({ fix, unsafe }) => (unsafe ? [] : soundEdits(guard, fix)));
    const edited = new RangeSet(
      edits.map(({ start, end }) => ({ start: source.lineAt(start), end: source.lineAt(end) + 1 })),
    );
    for (const diagnostic of covered) {
      if (diagnostic.rule === rule)
        diagnostic.fixable = edited.overlaps({ start: diagnostic.line, end: diagnostic.endLine + 1 });
    }
  }
}
