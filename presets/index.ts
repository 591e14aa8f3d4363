import type { Config } from '@kblint/core';
import asciidocLinter from './asciidoc-linter.ts';
import iwe from './iwe.ts';
import logseq from './logseq.ts';
import markdownlint from './markdownlint.ts';
import markspec from './markspec.ts';
import obsidian from './obsidian.ts';
import recommended from './recommended.ts';
import style from './style.ts';

export const presets: Record<string, Config> = {
  recommended,
  style,
  markdownlint,
  obsidian,
  logseq,
  iwe,
  markspec,
  'asciidoc-linter': asciidocLinter,
};
