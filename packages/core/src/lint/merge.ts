import { RangeSet } from '../document/ranges.ts';
import type { Range } from '../document/source.ts';
import type { ActiveRule } from '../plugin/settings.ts';
import { compareDiagnostics, type Diagnostic } from './diagnostic.ts';

const LINE_SPAN = 2 ** 26;
const asRange = ({ line, column, endLine, endColumn }: Diagnostic): Range => ({
  start: line * LINE_SPAN + column,
  end: endLine * LINE_SPAN + endColumn,
});

/** Puts one file's diagnostics in report order, and keeps one for each defect that two rules have seen. */
export function mergeDiagnostics(diagnostics: readonly Diagnostic[], rules: readonly ActiveRule[]): Diagnostic[] {
  let kept = [...diagnostics];
  for (const { rule } of rules) {
    const { supersedes } = rule;
    if (!supersedes) continue;
    const winners = new RangeSet(kept.filter((each) => each.rule === rule.name).map(asRange));
    if (winners.ranges.length > 0)
      kept = kept.filter((each) => !supersedes.includes(each.rule) || !winners.overlaps(asRange(each)));
  }
  return kept.sort(compareDiagnostics);
}
