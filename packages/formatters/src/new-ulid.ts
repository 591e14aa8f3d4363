import { lazyImport } from '@kblint/core';

const library = lazyImport<typeof import('ulid')>('ulid');

/** Each id has 80 random bits of its own, so threads and processes need not agree on anything. */
export const newUlid = (): string => library().ulid();
