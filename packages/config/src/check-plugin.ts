import { isRecord, messageOf, type OptionSchemas, optionsSchema, type Plugin, UserError } from '@kblint/core';
import { validate } from './validate.ts';

type Part = Record<string, unknown>;

const KINDS = ['line', 'token', 'hybrid', 'document', 'workspace'];
const NAME_LISTS = ['languages', 'aliases', 'tags', 'supersedes', 'covers', 'extensions'];

const isNameList = (value: unknown) => Array.isArray(value) && value.every((each) => typeof each === 'string');

function checkOptions(options: unknown): void {
  if (!isRecord(options) || !Object.values(options).every(isRecord)) {
    throw new Error('"options" must hold a JSON Schema for each option, as in { limit: { type: "integer" } }');
  }
  const schemas = options as OptionSchemas;
  const defaults = Object.entries(schemas).flatMap(([key, { default: value }]) =>
    value === undefined ? [] : [[key, value]],
  );
  try {
    if (Object.keys(schemas).length > 0) validate(optionsSchema(schemas), Object.fromEntries(defaults), 'a default');
  } catch (error) {
    throw new Error(`"options" is wrong: ${messageOf(error).replace(/\.$/, '')}`);
  }
}

function requireFunction(part: Part, name: string): void {
  if (typeof part[name] !== 'function') throw new Error(`it has no "${name}" function`);
}

/** Each throws what is wrong with a part, or returns it complete. */
const CHECKS = {
  rules(rule: Part): Part {
    const { kind = 'hybrid', codes = {} } = rule;
    if (!KINDS.includes(kind as string)) throw new Error(`"kind" must be one of ${KINDS.join(', ')}`);
    if (!isRecord(codes) || !isNameList(Object.values(codes))) throw new Error('"codes" must give a code by language');
    requireFunction(rule, kind === 'workspace' ? 'check' : 'create');
    return { description: '', ...rule, kind };
  },
  formatters(formatter: Part): Part {
    requireFunction(formatter, 'create');
    return { description: '', ...formatter };
  },
  hosts(host: Part): Part {
    requireFunction(host, 'describe');
    if (!isNameList(host.markers) || String(host.markers) === '')
      throw new Error('"markers" must list the files that the host is known by');
    return host;
  },
  languages(language: Part): Part {
    requireFunction(language, 'parse');
    const { extensions } = language as { extensions?: string[] };
    if (!extensions?.length || !extensions.every((each) => /^\.[^./]+$/.test(each))) {
      throw new Error('"extensions" must list extensions with their dot, as in [".org"]');
    }
    return language;
  },
};

function checkParts(plugin: Part, key: keyof typeof CHECKS, label: string): Part[] {
  const parts = plugin[key] ?? [];
  if (typeof parts !== 'object') throw new UserError(`${label}: "${key}" must be a list. Mend the plugin.`);
  return Object.entries(parts).map(([index, given]) => {
    const name: unknown = given?.name ?? (Array.isArray(parts) ? undefined : index);
    try {
      if (!isRecord(given) || typeof name !== 'string') throw new Error('it must be an object with a "name"');
      const wrongList = NAME_LISTS.find((list) => given[list] !== undefined && !isNameList(given[list]));
      if (wrongList) throw new Error(`"${wrongList}" must be a list of strings`);
      if (given.options !== undefined) checkOptions(given.options);
      return CHECKS[key](given.name ? given : { ...given, name });
    } catch (error) {
      throw new UserError(`${label}: ${key}.${name || index}: ${messageOf(error)}. Mend the plugin.`);
    }
  });
}

/** Finds a plugin's faults as it loads, where they can be named, and not once for each file. */
export function checkPlugin(plugin: unknown, label: string): Plugin {
  if (!isRecord(plugin) || typeof plugin.name !== 'string' || plugin.name === '') {
    throw new UserError(`${label} is no plugin. Its default export must be an object with a "name".`);
  }
  if ('create' in plugin || 'check' in plugin) {
    throw new UserError(`${label} is one rule. Export it in a plugin: { name: "house", rules: [rule] }.`);
  }
  const { presets = {} } = plugin;
  if (!isRecord(presets) || !Object.values(presets).every(isRecord)) {
    throw new UserError(`${label}: "presets" must hold a config under each name. Mend the plugin.`);
  }
  return {
    name: plugin.name,
    rules: checkParts(plugin, 'rules', label),
    formatters: checkParts(plugin, 'formatters', label),
    languages: checkParts(plugin, 'languages', label),
    hosts: checkParts(plugin, 'hosts', label),
    presets,
  } as unknown as Plugin;
}
