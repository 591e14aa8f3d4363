export * from './chain.ts';
export * from './next-id.ts';
export * from './reports.ts';
export * from './select.ts';
export type { Trace, TracedEntry } from './trace.ts';
