import { appendTo, remember } from '../util/multimap.ts';
import type { Config, Plugin } from './config.ts';
import type { Formatter } from './formatter.ts';
import type { Host, Language } from './language.ts';
import type { Rule } from './rule.ts';

const listOf = <Item>(items: readonly Item[] | Readonly<Record<string, Item>> = []): Item[] => Object.values(items);

/** Everything that one config can name: the built-in plugin, and its own. */
export class Registry {
  readonly rules = new Map<string, Rule>();
  readonly formatters = new Map<string, Formatter>();
  readonly presets = new Map<string, Config>();
  /** By extension. A later plugin can take one over. */
  readonly languages = new Map<string, Language>();
  readonly #pluginHosts: Host[] = [];
  readonly #hosts = new Map<Language | undefined, Host[]>();
  #aliases: Map<string, Rule[]> | undefined;

  constructor(builtIn: Plugin) {
    this.add(builtIn, '');
  }

  add(plugin: Plugin, prefix = `${plugin.name}/`): void {
    const named = <Item extends { name: string }>(item: Item): Item =>
      prefix ? { ...item, name: prefix + item.name } : item;
    for (const rule of listOf(plugin.rules).map(named)) this.rules.set(rule.name, rule);
    for (const formatter of listOf(plugin.formatters).map(named)) this.formatters.set(formatter.name, formatter);
    for (const [name, preset] of Object.entries(plugin.presets ?? {})) this.presets.set(prefix + name, preset);
    for (const language of listOf(plugin.languages)) {
      for (const extension of language.extensions) this.languages.set(extension.toLowerCase(), language);
    }
    this.#pluginHosts.unshift(...listOf(plugin.hosts).map(named));
    this.#hosts.clear();
    this.#aliases = undefined;
  }

  /** A language's hosts, or all, in order of precedence. Those of plugins go first among Markdown's. */
  hostsOf(language?: Language): readonly Host[] {
    return remember(this.#hosts, language, () => {
      const languages = language ? [language] : [...this.languages.values()];
      const own = [...new Set(languages.flatMap((each) => each.hosts ?? []))];
      return own.some((host) => 'describe' in host) ? [...this.#pluginHosts, ...own] : own;
    });
  }

  /** The rules that a name, code, alias or tag stands for, in any letter case. */
  findRules(name: string): readonly Rule[] {
    const exact = this.rules.get(name);
    return exact ? [exact] : (this.#aliasIndex().get(name.toLowerCase()) ?? []);
  }

  /** Every word that `findRules` knows, for suggestions. */
  ruleNames(): string[] {
    return [...this.rules.values()].flatMap((rule) => [rule.name, ...Object.values(rule.codes ?? {})]);
  }

  #aliasIndex(): Map<string, Rule[]> {
    if (this.#aliases) return this.#aliases;
    const index = new Map<string, Rule[]>();
    for (const rule of this.rules.values()) {
      const names = [rule.name, ...Object.values(rule.codes ?? {}), ...(rule.aliases ?? []), ...(rule.tags ?? [])];
      for (const name of new Set(names.map((each) => each.toLowerCase()))) appendTo(index, name, rule);
    }
    this.#aliases = index;
    return index;
  }
}
