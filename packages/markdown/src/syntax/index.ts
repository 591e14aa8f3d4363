export * from './headings.ts';
export * from './html.ts';
export * from './line-ends.ts';
export * from './lists.ts';
export * from './scan.ts';
