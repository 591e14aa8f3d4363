export * from './encoding.ts';
export * from './file-tree.ts';
export * from './ignore-files.ts';
export * from './interrupt.ts';
export * from './io-errors.ts';
export * from './moves.ts';
export * from './read-file.ts';
export * from './write-file.ts';
