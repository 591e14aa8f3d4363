import type { Config } from '@kblint/core';
import recommended from './recommended.ts';

export const presets: Record<string, Config> = {
  recommended,
};
