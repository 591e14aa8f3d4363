import './lend.ts';

export * from './exports.ts';
