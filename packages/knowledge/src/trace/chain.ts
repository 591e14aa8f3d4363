import { didYouMean, quote, UserError } from '@kblint/core';
import type { Trace, TracedEntry } from './trace.ts';

export interface ChainStep extends Trace {
  /** It is 1 for the entry's own links. */
  depth: number;
  /** The display id of the entry one step nearer. */
  via: string;
}

/** The entry with this display id or `Id`. */
export function requireEntry(entries: readonly TracedEntry[], name: string): TracedEntry {
  const entry = entries.find(({ displayId, id }) => displayId === name || id === name);
  if (entry) return entry;
  const hint = didYouMean(
    name,
    entries.map(({ displayId }) => displayId),
  );
  throw new UserError(`No entry is called ${quote(name)}.${hint || ' "kblint trace" lists them.'}`);
}

/** Returns all that an entry satisfies, or that satisfies it, nearest first. Each is followed once, so a cycle ends. */
export function chainOf(entry: TracedEntry, way: 'outgoing' | 'incoming', maxDepth = Infinity): ChainStep[] {
  const steps: ChainStep[] = [];
  const depths = new Map([[entry, 0]]);
  for (const [nearer, depth] of depths) {
    if (depth >= maxDepth) break;
    for (const trace of nearer[way]) {
      if (trace.relation !== 'Satisfies') continue;
      steps.push({ ...trace, depth: depth + 1, via: nearer.displayId });
      if (trace.other && !depths.has(trace.other)) depths.set(trace.other, depth + 1);
    }
  }
  return steps;
}
