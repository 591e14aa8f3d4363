import { type Config, recordOf } from '@kblint/core';
import type { Migration } from '../markdownlint/migrate.ts';
import { isPath, PREFIXES, packageName, resolveModule } from '../modules.ts';
import type { ConfigSearch, Data, Found, Place } from './config-search.ts';

const PLACES: Place[] = [
  ...['', '.json', '.cjs', '.js', '.mjs', '.yaml', '.yml'].map((ending) => `.remarkrc${ending}`),
  ['package.json', 'remarkConfig'],
];
/** kblint reads this syntax by itself, and much sooner than remark would with these. */
const BUILT_IN = /^(?:remark-)?(?:gfm|frontmatter|math|mdx|parse|stringify)$/;
/** For each setting of remark-stringify: the formatter, its option, and that option's value by the setting's. */
const STYLES: Readonly<Record<string, readonly [string, string, Data]>> = {
  bullet: ['bullets', 'style', { '-': 'dash', '*': 'asterisk', '+': 'plus' }],
  emphasis: ['emphasis', 'style', { '*': 'asterisk', _: 'underscore' }],
  strong: ['emphasis', 'strong', { '*': 'asterisk', _: 'underscore' }],
  fence: ['fences', 'style', { '`': 'backtick', '~': 'tilde' }],
  rule: ['thematic-breaks', 'style', { '-': '---', '*': '***', _: '___' }],
  setext: ['headings', 'style', { true: 'setext', false: 'atx' }],
  incrementListMarker: ['list-numbering', 'style', { true: 'sequential', false: 'one' }],
};

/** Whether JSON can hold all of it, as it cannot a function or a regular expression. */
const isData = (value: unknown): boolean =>
  typeof value === 'object' && value !== null
    ? !(value instanceof RegExp) && Object.values(value).every(isData)
    : typeof value !== 'function';

function carryPlugins(search: ConfigSearch, { name, data, folder }: Found): Config['remarkPlugins'] {
  const { plugins } = recordOf(data);
  const entries: unknown[][] = Array.isArray(plugins)
    ? plugins.map((entry) => (Array.isArray(entry) ? entry : [entry]))
    : Object.entries(recordOf(plugins)).map(([plugin, options]) => (options === null ? [plugin] : [plugin, options]));
  // A script that imports all its plugins is a preset itself.
  if (entries.length > 0 && entries.every(([plugin]) => typeof plugin !== 'string')) return [`./${name}`];
  const carried = entries.filter(([plugin, ...options], index) => {
    const lose = (note: string) => search.lose(name, `plugins: ${note}`);
    if (typeof plugin !== 'string' || !isData(options))
      lose(`entry ${index + 1} holds code. Add it in a kblint.config.js.`);
    else if (/^(?:remark-)?validate-links$/.test(plugin)) lose(`${plugin}: broken-link and broken-anchor do its work.`);
    else if (BUILT_IN.test(plugin)) return false;
    else if (!resolveModule(packageName(plugin, PREFIXES.remarkPlugins, folder), folder)) {
      lose(`"${plugin}" is named in the config, but is not installed. Install it before the first run.`);
      return true;
    } else {
      if (!isPath(plugin) && !plugin.includes('lint')) lose(`${plugin} runs, but what it changes is never written.`);
      return true;
    }
    return false;
  });
  return carried.map((entry) => (entry.length === 1 ? entry[0] : entry)) as Config['remarkPlugins'];
}

function carrySettings(search: ConfigSearch, { name, data }: Found, isFormatted: boolean): Config['formatters'] {
  const formatters: Record<string, Record<string, unknown>> = {};
  for (const [key, value] of Object.entries(recordOf(recordOf(data).settings))) {
    const [formatter = '', option = '', values = {}] = (Object.hasOwn(STYLES, key) && STYLES[key]) || [];
    const style = values[`${value}`];
    if (!style || isFormatted)
      search.lose(name, `settings.${key} ${style ? 'gives way to Prettier' : 'has no equal'}.`);
    else formatters[formatter] = { ...formatters[formatter], [option]: style };
  }
  return formatters;
}

/** `isFormatted` says that the formatters already follow Prettier. */
export async function migrateRemark(search: ConfigSearch, isFormatted: boolean): Promise<Migration | undefined> {
  const all = await search.findAll(PLACES);
  const top = all.find(({ folder }) => folder === search.cwd);
  for (const { name } of all.filter((found) => found !== top))
    search.lose(name, 'remark plugins cannot be set for one folder. Run "kblint init" there too.');
  if (!top) return undefined;
  const ignore = search.ignorePatterns(search.cwd, '.remarkignore');
  return {
    config: { remarkPlugins: carryPlugins(search, top), formatters: carrySettings(search, top, isFormatted), ignore },
    sources: [top.name, ...(ignore ? ['.remarkignore'] : [])],
    lost: [],
  };
}
