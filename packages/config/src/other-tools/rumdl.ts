import { type ConfigOverride, paths, type Rule, strings } from '@kblint/core';
import { MARKDOWNLINT_RULES } from '../markdownlint/rules.ts';
import type { ConfigSearch, Data, Found } from './config-search.ts';
import { carryOptions, type RuleSet, registry, stateOf } from './rule-sets.ts';
import { loadRumdl } from './rumdl-file.ts';

/** The rules of kblint that do the work of one of rumdl's own, or the part of it that markdownlint's does not. */
const EQUALS: Readonly<Record<string, string>> = {
  MD051: 'broken-anchor',
  MD057: 'broken-link',
  MD066: 'undefined-footnote',
  MD087: 'unused-suppression',
};
const OPT_IN = ['MD060', 'MD087'];
/** Those of rumdl's own rules that it runs unasked, and that have no equal. */
const UNMATCHED = [61, 62, 64, 65, 67, 68, 69, 71, 75, 76, 77, 78, 79, 81, 86].map((number) => `MD0${number}`);
/** Where rumdl's defaults are not markdownlint's. */
const DEFAULTS: Readonly<Record<string, Data>> = {
  MD010: { code_blocks: false, spaces_per_tab: 4 },
  MD013: { tables: false },
  MD024: { siblings_only: true },
  MD027: { list_items: false },
  MD044: { code_blocks: false },
  MD051: { ignore_case: true },
};
const FLAVORS: Readonly<Record<string, string>> = {
  standard: 'github',
  gfm: 'github',
  commonmark: 'github',
  kramdown: 'jekyll',
  goldmark: 'hugo',
  mystmd: 'myst',
};
const CARRIED = /^(?:(?:extend-)?(?:en|dis)able|(?:ex|in)clude|line-length|flavor|force-exclude|\$schema)$/;
const REMEDIES: Readonly<Record<string, string>> = {
  'output-format': ' Use --format.',
  cache: ' Use --cache.',
  'respect-gitignore': ' A .kblintignore can take files back in with "!".',
};

const codeOf = (name: string) =>
  registry.findRules(name).find((rule) => MARKDOWNLINT_RULES.includes(rule))?.codes?.markdown ?? name.toUpperCase();
const codesOf = (names: unknown) => strings(names).map(codeOf);

/** By rumdl's code. The rule that takes its options comes first. */
const RULES = new Map<string, Rule[]>(MARKDOWNLINT_RULES.map((rule) => [codeOf(rule.name), [rule]]));
for (const [code, name] of Object.entries(EQUALS))
  RULES.set(code, [...(RULES.get(code) ?? []), ...registry.findRules(name)]);

/** rumdl takes a word here for the key of the front matter that holds the title, and markdownlint a pattern. */
function inMarkdownlintTerms([key, value]: [string, unknown]): [string, unknown] {
  if (key !== 'front_matter_title') return [key, value];
  if (value === true || value === 'title') return [key, undefined];
  return [key, !value ? '' : /^[\w-]+$/.test(`${value}`) ? `^\\s*${value}\\s*[:=]` : value];
}

async function readConfig(search: ConfigSearch, found: Found): Promise<RuleSet> {
  const { global, tables: all } = await loadRumdl(search, found);
  const { 'per-file-ignores': perFile = {}, 'per-file-flavor': flavors = {}, ...named } = all;
  const tables = new Map(Object.entries(named).map(([name, table]) => [codeOf(name), table]));
  const lose = (note: string) => search.lose(found.name, note);
  const enabled = codesOf([global.enable, global['extend-enable']].flat());
  const disabled = codesOf([global.disable, global['extend-disable']].flat());

  function isOn(code: string, byDefault: boolean): boolean {
    const switched = tables.get(code)?.enabled;
    if (disabled.includes(code) || switched === false) return false;
    if (disabled.includes('ALL')) return codesOf(global.enable).includes(code);
    return switched === true || enabled.includes(code) || enabled.includes('ALL') || (byDefault && !global.enable);
  }

  const states: RuleSet['states'] = new Map();
  for (const [code, rules] of RULES) {
    const { enabled: _, severity, ...table } = tables.get(code) ?? {};
    const written = Object.entries(table).map(([key, value]) => inMarkdownlintTerms([key.replaceAll('-', '_'), value]));
    const given: Data = {
      ...DEFAULTS[code],
      ...(code === 'MD013' && { line_length: global['line-length'] ?? 80 }),
      ...Object.fromEntries(written.filter(([, value]) => value !== undefined)),
    };
    // A length of 0 is no limit, and rumdl fails a run on any finding whose severity was not lowered by hand.
    const isActive = isOn(code, !OPT_IN.includes(code)) && given.line_length !== 0;
    const level = !isActive ? 'off' : /^(?:warning|info)$/i.test(`${severity}`) ? 'warn' : 'error';
    for (const [index, rule] of rules.entries()) {
      const options =
        index === 0 && isActive ? carryOptions(rule, given, (each) => lose(`${code}: ${each} has no equal.`)) : {};
      states.set(rule, stateOf(level, options));
    }
  }

  const others = [...new Set([...UNMATCHED, ...enabled, ...tables.keys()])].filter(
    (code) => !RULES.has(code) && code !== 'ALL',
  );
  const missed = others.filter((code) => isOn(code, UNMATCHED.includes(code) || !/^MD\d+$/.test(code)));
  if (missed.length > 0)
    lose(
      `kblint has no equal of ${missed.map((code) => code.replace(/^(?!MD\d).*/, (name) => name.toLowerCase())).join(', ')}.`,
    );
  for (const [key, value] of Object.entries(global)) {
    const isDefault = (key === 'respect-gitignore' && value === true) || (Array.isArray(value) && value.length === 0);
    if (!CARRIED.test(key) && !isDefault) lose(`${key} has no equal in a config.${REMEDIES[key] ?? ''}`);
  }

  const flavorOf = (written: unknown) => {
    const name = `${written}`.toLowerCase();
    const host = registry.hostsOf().find((each) => each.name === (FLAVORS[name] ?? name));
    if (!host && name !== 'mdx') lose(`the flavor "${written}" has no equal.`);
    return host?.name;
  };
  const filesOf = (patterns: string[]) => search.rebaseAll(patterns, found.folder);
  const overrides: ConfigOverride[] = [
    // There the first pattern that matches wins, and here the last.
    ...Object.entries(flavors)
      .reverse()
      .map(([glob, name]) => ({ files: filesOf([glob]), flavor: flavorOf(name) })),
    ...Object.entries(perFile).map(([glob, names]) => ({
      files: filesOf([glob]),
      rules: Object.fromEntries(
        codesOf(names)
          .flatMap((code) => RULES.get(code) ?? [])
          .map(({ name }) => [name, 'off'] as const),
      ),
    })),
  ];
  const included = strings(global.include).map((glob) => `!${glob}`);
  return {
    found,
    states,
    flavor: global.flavor === undefined ? undefined : flavorOf(global.flavor),
    ignore: filesOf([...(included.length > 0 ? ['*.md', ...included] : []), ...strings(global.exclude)]),
    overrides: overrides.filter(({ flavor, rules = {} }) => flavor || Object.keys(rules).length > 0),
  };
}

export const findRumdl = (search: ConfigSearch): Promise<Found[]> =>
  search.findAll(['.rumdl.toml', 'rumdl.toml', '.config/rumdl.toml', ['pyproject.toml', 'tool', 'rumdl']]);

export async function readRumdl(search: ConfigSearch, all: readonly Found[]): Promise<RuleSet[]> {
  const sets: RuleSet[] = [];
  for (const found of all) sets.push(await readConfig(search, found));
  const hasComment = (file: string) =>
    /<!--\s*rumdl-/.test(search.disk.tree.readText(paths.join(search.cwd, file)) ?? '');
  const [first, ...rest] = search.markdownFiles.filter(hasComment);
  const where = rest.length > 0 ? `${first} and ${rest.length} more` : first;
  if (where)
    search.lose(where, 'comments such as "rumdl-disable" are not obeyed. Write "kblint-" in place of "rumdl-".');
  return sets;
}
