import { scenarioOf } from '@kblint/markspec';
import { namesOf, type TracedEntry } from './trace.ts';

export interface MatrixRow {
  id: string;
  title: string;
  entryType: string | null;
  origin: string;
  satisfies: string[];
  satisfiedBy: string[];
  verifiedBy: string[];
}

export const matrixRow = ({
  displayId,
  title,
  entryType,
  origin = 'project',
  outgoing,
  incoming,
}: TracedEntry): MatrixRow => ({
  id: displayId,
  title,
  entryType: entryType ?? null,
  origin,
  satisfies: namesOf(outgoing, 'Satisfies'),
  satisfiedBy: namesOf(incoming, 'Satisfies'),
  verifiedBy: namesOf(incoming, 'Verifies'),
});

export interface Coverage {
  total: number;
  byType: Record<string, number>;
  withSatisfies: number;
  withoutSatisfies: number;
  gaps: { orphans: string[]; unsatisfied: string[]; unverified: string[] };
  scenarios: { id: string; scenario: string; verifiedBy: string[] }[];
}

/** A link without a locator verifies all the scenarios of its target. */
const scenariosOf = ({ displayId, scenarios, incoming }: TracedEntry): Coverage['scenarios'] =>
  [...new Set(scenarios)].map((scenario) => {
    const tests = incoming.filter(({ references }) =>
      references.some((each) => !each.locator || scenarioOf(each) === scenario),
    );
    return { id: displayId, scenario, verifiedBy: namesOf(tests, 'Verifies') };
  });

/** The legacy spelling expects only stakeholder and system requirements to be satisfied. */
const awaitsSatisfaction = ({ legacy, entryType }: TracedEntry) =>
  !legacy || entryType === 'STK' || entryType === 'SYS';

export function coverageOf(entries: readonly TracedEntry[]): Coverage {
  const byType = new Map<string, number>();
  const gaps: Coverage['gaps'] = { orphans: [], unsatisfied: [], unverified: [] };
  let withSatisfies = 0;
  for (const entry of entries) {
    const { id, entryType, satisfies, satisfiedBy, verifiedBy } = matrixRow(entry);
    const type = entry.cited ? 'ref' : (entryType ?? 'untyped');
    byType.set(type, (byType.get(type) ?? 0) + 1);
    if (satisfies.length > 0) withSatisfies++;
    if (entry.cited) continue;
    if (satisfies.length === 0) gaps.orphans.push(id);
    if (entryType && satisfiedBy.length === 0 && awaitsSatisfaction(entry)) gaps.unsatisfied.push(id);
    if (entryType && verifiedBy.length === 0) gaps.unverified.push(id);
  }
  return {
    total: entries.length,
    byType: Object.fromEntries(byType),
    withSatisfies,
    withoutSatisfies: gaps.orphans.length,
    gaps,
    scenarios: entries.flatMap(scenariosOf),
  };
}
