import type { Config } from '@kblint/core';
import asciidocLinter from './asciidoc-linter.ts';
import markdownlint from './markdownlint.ts';
import markspec from './markspec.ts';
import recommended from './recommended.ts';

export const presets: Record<string, Config> = {
  recommended,
  markdownlint,
  markspec,
  'asciidoc-linter': asciidocLinter,
};
