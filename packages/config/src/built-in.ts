import { asciidoc } from '@kblint/asciidoc';
import type { Plugin } from '@kblint/core';
import { formatters } from '@kblint/formatters';
import { iatf } from '@kblint/iatf';
import { markdown as plainMarkdown } from '@kblint/markdown';
import { withMarkspec } from '@kblint/markspec';
import { presets } from '@kblint/presets';
import { rules } from '@kblint/rules';
import { xi } from '@kblint/xi';

export const markdown = withMarkspec(plainMarkdown);

export const builtIn: Plugin = {
  name: 'kblint',
  // An entry in IATF can be referred to, but only Markdown files are given new ones.
  languages: [markdown, asciidoc, { ...withMarkspec(iatf), idSpace: undefined }, xi],
  rules,
  formatters,
  presets,
};
