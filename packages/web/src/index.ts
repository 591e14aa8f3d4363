export * from './answer.ts';
export { type AskOptions, askAll, type Survey } from './ask-all.ts';
export type { Network } from './network.ts';
export { hasSecret, readAddress, withoutSecrets } from './spelling.ts';
