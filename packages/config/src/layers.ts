import {
  type ConfigLayer,
  didYouMean,
  type Formatter,
  isForeign,
  isRecord,
  type Level,
  type Options,
  optionsSchema,
  pathMatcher,
  type Registry,
  type Rule,
} from '@kblint/core';
import type { ConfigSource } from './config-file.ts';
import type { FlatConfig } from './flatten.ts';
import { LEVELS } from './schema.ts';
import { configError, validate } from './validate.ts';

/** Suggests the name that was probably meant, or else lists them all. */
const hintAt = (name: string, known: string[]) => didYouMean(name, known) || ` They are ${known.join(', ')}.`;

/** A config or one of its overrides, with its names looked up and its options checked. */
export interface Layer {
  only?: ConfigSource['only'];
  where?: ConfigSource['where'];
  matches?: (relative: string) => boolean;
  flavor?: string;
  rules: { rule: Rule; level: Level; options?: Options }[];
  formatters: { formatter: Formatter; enabled: boolean; requested: boolean; options?: Options }[];
}

/** Finds the faults in a rule's options that their schemas cannot. */
export function checkOptionValues(rule: Rule, options: Options, source: string, key: string): void {
  for (const [name, value] of Object.entries(options)) {
    if (!rule.options?.[name]?.regex) continue;
    try {
      new RegExp(String(value));
    } catch (error) {
      throw configError(source, `${key}.${name}`, `${(error as Error).message}. Mend the pattern.`);
    }
  }
  const fault = rule.checkOptions?.(options);
  if (fault) throw configError(source, `${key}.${fault.key}`, fault.problem);
}

function readRules(
  settings: ConfigLayer['rules'],
  { name, trusted }: ConfigSource,
  prefix: string,
  registry: Registry,
): Layer['rules'] {
  return Object.entries(settings ?? {}).flatMap(([ruleName, setting]) => {
    const key = `${prefix}rules.${ruleName}`;
    const rules = registry.findRules(ruleName);
    if (rules.length === 0) {
      const hint = didYouMean(ruleName, registry.ruleNames()) || ' "kblint rules" lists them.';
      throw configError(name, key, `there is no such rule.${hint}`);
    }
    const [level, options, ...rest] = (Array.isArray(setting) ? setting : [setting]) as [Level, Options?];
    if (!LEVELS.includes(level) || rest.length > 0 || !(options === undefined || isRecord(options))) {
      const hint = LEVELS.includes(level) ? '' : didYouMean(String(level).replace('warning', 'warn'), LEVELS);
      throw configError(
        name,
        key,
        `found ${JSON.stringify(setting)}; expected "off", "warn", "error" or [level, { options }].${hint}`,
      );
    }
    for (const rule of options && !trusted ? rules : []) {
      if (!isForeign(rule)) validate(optionsSchema(rule.options), options, name, key);
      checkOptionValues(rule, options as Options, name, key);
    }
    return rules.map((rule) => ({ rule, level, options }));
  });
}

function readFormatters(
  settings: ConfigLayer['formatters'],
  { name, trusted }: ConfigSource,
  prefix: string,
  registry: Registry,
): Layer['formatters'] {
  return Object.entries(settings ?? {}).map(([formatterName, setting]) => {
    const key = `${prefix}formatters.${formatterName}`;
    const formatter = registry.formatters.get(formatterName);
    if (!formatter) {
      const hint = hintAt(formatterName, [...registry.formatters.keys()]);
      throw configError(name, key, `there is no such formatter.${hint}`);
    }
    const options = typeof setting === 'object' ? setting : undefined;
    if (options && !trusted) validate(optionsSchema(formatter.options), options, name, key);
    return { formatter, enabled: setting !== false, requested: !trusted, options };
  });
}

function checkFlavor(flavor: string | undefined, source: string, prefix: string, registry: Registry): void {
  if (flavor === undefined) return;
  const known = registry.hostsOf().map(({ name }) => name);
  if (known.includes(flavor)) return;
  throw configError(source, `${prefix}flavor`, `there is no flavor "${flavor}".${hintAt(flavor, known)}`);
}

/** Leaves out the names that no loaded plugin has. */
function knownPartOf({ flavor, rules = {}, formatters = {} }: ConfigLayer, registry: Registry): ConfigLayer {
  return {
    flavor: registry.hostsOf().some(({ name }) => name === flavor) ? flavor : undefined,
    rules: Object.fromEntries(Object.entries(rules).filter(([name]) => registry.findRules(name).length > 0)),
    formatters: Object.fromEntries(Object.entries(formatters).filter(([name]) => registry.formatters.has(name))),
  };
}

/** The config itself, then its overrides. */
export function layersOf(source: ConfigSource, { registry, lacksCode }: FlatConfig): Layer[] {
  const read = (written: ConfigLayer, prefix: string): Layer => {
    const layer = lacksCode ? knownPartOf(written, registry) : written;
    checkFlavor(layer.flavor, source.name, prefix, registry);
    return {
      only: source.only,
      where: source.where,
      flavor: layer.flavor,
      rules: readRules(layer.rules, source, prefix, registry),
      formatters: readFormatters(layer.formatters, source, prefix, registry),
    };
  };
  const { config } = source;
  const overrides = (config.overrides ?? []).map((override, index) => ({
    ...read(override, `overrides.${index}.`),
    matches: pathMatcher(override.files),
  }));
  return [read(config, ''), ...overrides];
}
