import { asciidoc } from '@kblint/asciidoc';
import type { Plugin } from '@kblint/core';
import { formatters } from '@kblint/formatters';
import { iatf } from '@kblint/iatf';
import { markdown } from '@kblint/markdown';
import { presets } from '@kblint/presets';
import { rules } from '@kblint/rules';
import { xi } from '@kblint/xi';

export const builtIn: Plugin = {
  name: 'kblint',
  languages: [markdown, asciidoc, iatf, xi],
  rules,
  formatters,
  presets,
};
