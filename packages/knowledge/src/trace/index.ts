export * from './chain.ts';
export * from './compiled.ts';
export * from './next-id.ts';
export * from './profile.ts';
export * from './reports.ts';
export * from './search-entries.ts';
export * from './select.ts';
export type { Trace, TracedEntry } from './trace.ts';
