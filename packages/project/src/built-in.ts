import type { Plugin } from '@kblint/core';
import { formatters } from '@kblint/formatters';
import { markdown } from '@kblint/markdown';
import { presets } from '@kblint/presets';
import { rules } from '@kblint/rules';

export const builtIn: Plugin = {
  name: 'kblint',
  languages: [markdown],
  rules,
  formatters,
  presets,
};
