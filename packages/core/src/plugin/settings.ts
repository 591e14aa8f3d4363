import type { Formatter } from './formatter.ts';
import type { Language } from './language.ts';
import type { Options } from './options.ts';
import type { Registry } from './registry.ts';
import type { Rule } from './rule.ts';

export type Severity = 'error' | 'warning';

export interface ActiveRule {
  rule: Rule;
  severity: Severity;
  options: Options;
}

export interface ActiveFormatter {
  formatter: Formatter;
  options: Options;
  /** A config names it, and not only a built-in preset. */
  requested?: boolean;
}

/** A config as it comes out for one kind of file. Files that come out alike share the object. */
export interface Settings {
  language: Language;
  rules: readonly ActiveRule[];
  formatters: readonly ActiveFormatter[];
  registry: Registry;
}

export const appliesTo = (plugin: { languages?: readonly string[] }, language: Language): boolean =>
  plugin.languages?.includes(language.name) ?? true;
