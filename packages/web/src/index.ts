export * from './answer.ts';
export { type AskOptions, type AskResult, askAll } from './ask-all.ts';
export type { Network } from './network.ts';
export { hasSecret, readAddress, withoutSecrets } from './spelling.ts';
