import {
  isForeign,
  type Level,
  lenientOptions,
  type Options,
  Registry,
  type Rule,
  readLooseSetting,
} from '@kblint/core';
import { builtIn } from '../built-in.ts';
import type { Settings } from './settings.ts';

export interface RuleState {
  level: Level;
  options: Options;
}

export const OFF: RuleState = { level: 'off', options: {} };
const ON: RuleState = { level: 'error', options: {} };

const presetState = (rule: Rule) => (isForeign(rule) ? OFF : ON);

export const MARKDOWNLINT_RULES = Object.values(builtIn.rules ?? []).filter(
  ({ name }) => builtIn.presets?.markdownlint?.rules?.[name],
);

/** Looks up markdownlint's own rules, and some custom ones. */
export const registryWith = (custom: readonly Rule[] = []): Registry =>
  new Registry({ name: 'markdownlint', rules: [...MARKDOWNLINT_RULES, ...custom] });

function stateOf(rule: Rule, value: unknown): RuleState {
  const setting = readLooseSetting(value);
  if (!setting.enabled) return OFF;
  const { enabled: _, severity: __, ...options } = setting.options ?? {};
  return {
    level: setting.severity === 'warning' ? 'warn' : 'error',
    options: isForeign(rule) ? options : lenientOptions(rule.options, options),
  };
}

export const isDefault = (key: string): boolean => key.toLowerCase() === 'default';

/** Each of markdownlint's rules as its settings leave it: `default` first, then names, aliases and tags in order. */
export function ruleStates(settings: Settings, custom: readonly Rule[]): Map<Rule, RuleState> {
  const registry = registryWith(custom);
  const fallback = Object.keys(settings).find(isDefault);
  const states = new Map(
    [...MARKDOWNLINT_RULES, ...custom].map((rule) => [rule, fallback ? stateOf(rule, settings[fallback]) : ON]),
  );
  for (const [key, value] of Object.entries(settings)) {
    for (const rule of registry.findRules(key)) states.set(rule, stateOf(rule, value));
  }
  return states;
}

/** The `rules` of a kblint config that lead from some states, by default the preset's, to others. */
export function ruleChanges(to: ReadonlyMap<Rule, RuleState>, from = presetState) {
  const changes: Record<string, Level | [Level, Options]> = {};
  for (const [rule, { level, options }] of to) {
    const before = from(rule);
    // kblint merges options where markdownlint replaces them, so those that are no longer given go back by name.
    const resets = Object.keys(before.options).map((key) => [key, rule.options?.[key]?.default]);
    const changed = Object.entries({ ...Object.fromEntries(resets), ...options }).filter(
      ([key, value]) => value !== undefined && JSON.stringify(value) !== JSON.stringify(before.options[key]),
    );
    if (changed.length > 0) changes[rule.name] = [level, Object.fromEntries(changed)];
    else if (level !== before.level) changes[rule.name] = level;
  }
  return changes;
}
