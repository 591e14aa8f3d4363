import type { Document } from '../document/document.ts';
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
  /** @internal Does the work for which some rules would have to wait. Await it before the rules see a document. */
  prepare?(document: Document, settings: Settings): Promise<void>;
  /** @internal Comments in documents neither silence nor configure rules. */
  noInlineConfig?: boolean;
}

export const appliesTo = (plugin: { languages?: readonly string[] }, language: Language): boolean =>
  plugin.languages?.includes(language.name) ?? true;

/** @internal */
export const isForeign = (rule: Rule): boolean => rule.kind !== 'workspace' && rule.foreign === true;
