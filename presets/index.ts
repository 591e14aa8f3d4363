import type { Config } from '@kblint/core';
import asciidocLinter from './asciidoc-linter.ts';
import markdownlint from './markdownlint.ts';
import markspec from './markspec.ts';
import recommended from './recommended.ts';
import style from './style.ts';

export const presets: Record<string, Config> = {
  recommended,
  style,
  markdownlint,
  markspec,
  'asciidoc-linter': asciidocLinter,
};
