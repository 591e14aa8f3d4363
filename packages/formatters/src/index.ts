import type { Formatter } from '@kblint/core';

export const formatters: Formatter[] = [];
