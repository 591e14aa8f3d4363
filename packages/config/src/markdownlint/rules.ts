import { type Level, lenientOptions, type Options, Registry, type Rule, readLooseSetting } from '@kblint/core';
import { builtIn } from '../built-in.ts';
import type { Settings } from './read.ts';

export interface RuleState {
  level: Level;
  options: Options;
}

const PRESET_STATE: RuleState = { level: 'error', options: {} };

const markdownlintRules = (): Rule[] =>
  Object.values(builtIn.rules ?? []).filter(({ name }) => builtIn.presets?.markdownlint?.rules?.[name]);

function stateOf(rule: Rule, value: unknown): RuleState {
  const { enabled, severity, options = {} } = readLooseSetting(value);
  if (!enabled) return { level: 'off', options: {} };
  return { level: severity === 'warning' ? 'warn' : 'error', options: lenientOptions(rule.options, options) };
}

const isDefault = (key: string) => key.toLowerCase() === 'default';

/** Each of markdownlint's rules as its settings leave it: `default` first, then names, aliases and tags in order. */
export function ruleStates(settings: Settings): { states: Map<Rule, RuleState>; unknown: string[] } {
  const rules = markdownlintRules();
  const registry = new Registry({ name: 'markdownlint', rules });
  const fallback = Object.keys(settings).find(isDefault);
  const states = new Map(rules.map((rule) => [rule, fallback ? stateOf(rule, settings[fallback]) : PRESET_STATE]));
  const unknown: string[] = [];
  for (const [key, value] of Object.entries(settings)) {
    const named = registry.findRules(key);
    for (const rule of named) states.set(rule, stateOf(rule, value));
    if (named.length === 0 && value && !isDefault(key) && key !== '$schema') unknown.push(key);
  }
  return { states, unknown };
}

/** The `rules` of a kblint config that lead from some states, by default the preset's, to others. */
export function ruleChanges(to: ReadonlyMap<Rule, RuleState>, from = (_: Rule) => PRESET_STATE) {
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
