export * from './address.ts';
export * from './documents.ts';
export * from './hash.ts';
export * from './sections.ts';
export * from './trace/index.ts';
