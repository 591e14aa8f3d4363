import type { Timings } from '@kblint/core';
import { columns } from '../terminal/output.ts';

/** Phases are the names in parentheses; the rest are rules and formatters, slowest first. */
export function formatTimings(timings: Timings): string {
  const row = ([name, time]: [string, number]) => [
    `${time.toFixed(1).padStart(8)} ms`,
    name.replace(/^\((.*)\)$/, '$1'),
  ];
  const phases = [...timings].filter(([name]) => name.startsWith('('));
  const rules = [...timings].filter(([name]) => !name.startsWith('(')).sort((a, b) => b[1] - a[1]);
  return [
    'Phases, summed over threads:\n',
    columns([...phases, ['whole process', performance.now()] as [string, number]].map(row)),
    'Rules and formatters:\n',
    columns(rules.map(row)),
  ].join('');
}
