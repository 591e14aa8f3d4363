import { type Config, type ConfigLayer, type ConfigOverride, pathMatcher, recordOf } from '@kblint/core';
import { builtIn } from '../built-in.ts';
import { literalGlob } from '../markdownlint/ignores.ts';
import type { ConfigSearch } from './config-search.ts';
import { DEFAULTS, type PrettierOptions, readPrettier } from './prettier-options.ts';

type Formatters = NonNullable<ConfigLayer['formatters']>;

export interface Formatting {
  config: Config;
  /** A sentence on what was taken from where. */
  note: string;
}

const AS_PRETTIER = { prettier: true };
/** Those of `style` whose work Prettier does too, and that none of its options bears on. */
const LAYOUT: Formatters = {
  'blank-lines': true,
  bullets: true,
  emphasis: true,
  fences: true,
  headings: AS_PRETTIER,
  'list-numbering': AS_PRETTIER,
  'thematic-breaks': AS_PRETTIER,
  whitespace: true,
};

function formattersFor({ tabWidth, printWidth, proseWrap }: PrettierOptions): Formatters {
  const isLimited = Number.isFinite(printWidth);
  const width = Math.max(1, printWidth);
  const wrap = proseWrap === 'always' && isLimited ? { mode: 'width', width } : { mode: 'unwrap' };
  return {
    'list-indentation': { tab_width: tabWidth },
    tables: { ...AS_PRETTIER, max_width: proseWrap === 'never' && isLimited ? width : 0 },
    wrap: ['always', 'never'].includes(proseWrap) && { ...AS_PRETTIER, ...wrap },
  };
}

/** Files that may yet be written where these patterns reach. */
function likelyFiles(patterns: readonly string[]): string[] {
  const folders = patterns.map((pattern) => /^\/?((?:[^!*?{[(\\/]+\/)*)/.exec(pattern)?.[1] ?? '');
  return folders.flatMap((folder) => [`${folder}new.md`, `${folder}new.mdx`]);
}

/**
 * Prettier's layers merge in another way than kblint's. So each of its scopes becomes an override with whole settings,
 * where that brings files nearer to what they get from Prettier, and a file that is still wrong is named.
 */
function asLayers(existing: readonly string[], scopes: readonly string[][], settingsOf: (file: string) => Formatters) {
  const files = [...new Set([...existing, ...likelyFiles(scopes.flat())])];
  const wanted = new Map(files.map((file) => [file, JSON.stringify(settingsOf(file))]));
  const formatters = settingsOf('new.md');
  const reached = new Map(files.map((file) => [file, JSON.stringify(formatters)]));
  const isWrong = (file: string) => reached.get(file) !== wanted.get(file);
  const overrides: ConfigOverride[] = [];
  const add = (patterns: readonly string[], matched: readonly string[], settings: string) => {
    overrides.push({ files: patterns, formatters: JSON.parse(settings) });
    for (const file of matched) reached.set(file, settings);
  };
  for (const [index, patterns] of scopes.entries()) {
    const later = scopes.slice(index + 1).map((each) => pathMatcher(each));
    const matched = files.filter(pathMatcher(patterns));
    const own = matched.filter((file) => !later.some((matches) => matches(file)));
    const settings = wanted.get(own.find(isWrong) ?? '');
    const fitting = own.filter((file) => wanted.get(file) === settings).length;
    if (settings && fitting > own.filter((file) => !isWrong(file)).length) add(patterns, matched, settings);
  }
  const left = existing.filter(isWrong);
  for (const settings of new Set(left.map((file) => wanted.get(file) as string))) {
    const named = left.filter((file) => wanted.get(file) === settings);
    add(
      named.map((file) => `/${literalGlob(file)}`),
      named,
      settings,
    );
  }
  return { formatters, overrides };
}

async function dependsOnPrettier(search: ConfigSearch): Promise<string[]> {
  const places = ['devDependencies', 'dependencies'].map((key) => ['package.json', key, 'prettier'] as const);
  return (await search.findAll(places, [search.cwd])).map(({ name }) => name);
}

const allSetTo = <Value>(settings: unknown, value: Value) =>
  Object.fromEntries(Object.keys(recordOf(settings)).map((name) => [name, value]));

/** Settings under which kblint and Prettier leave each other's output alone. A linter's rules stay as they are. */
export async function followPrettier(search: ConfigSearch, hasLinter: boolean): Promise<Formatting | undefined> {
  const { optionsFor, spared, configNames, editorconfigNames, scopes } = await readPrettier(search);
  const listed = search.ignorePatterns(search.cwd, '.prettierignore');
  const signs = [...configNames, ...(listed ? ['.prettierignore'] : [])];
  if (signs.length === 0) signs.push(...(await dependsOnPrettier(search)));
  const { markdownFiles } = search;

  if (signs.length === 0) {
    if (hasLinter || ['new.md', ...markdownFiles].every((file) => optionsFor(file).tabWidth === DEFAULTS.tabWidth))
      return undefined;
    const indentation = (file: string) => ({ 'list-indentation': { tab_width: optionsFor(file).tabWidth } });
    const note = `Took the indentation of lists from ${editorconfigNames.join(', ')}.`;
    return { config: asLayers(markdownFiles, scopes, indentation), note };
  }
  const leftAlone = [listed ?? [], spared].filter((patterns) => patterns.some((glob) => !glob.startsWith('!')));
  if (leftAlone.some((patterns) => ['new.md', ...markdownFiles].every(pathMatcher(patterns))))
    return { config: {}, note: 'Prettier is kept from all Markdown here, so no formatter follows it.' };

  const { formatters, overrides } = asLayers(markdownFiles, scopes, (file) => formattersFor(optionsFor(file)));
  const style = hasLinter ? undefined : builtIn.presets?.style;
  for (const files of leftAlone) {
    // Their links are still checked, which `ignore` would end.
    const rewriting = { 'heading-levels': true, 'link-titles': true, ...style?.formatters, ...LAYOUT, ...formatters };
    overrides.push({
      files,
      rules: allSetTo(style?.rules, 'off' as const),
      formatters: allSetTo(rewriting, false),
    });
  }
  const layout = Object.entries(LAYOUT).filter(([, setting]) => !style || setting !== true);
  return {
    config: {
      extends: style && ['style'],
      // Prettier leaves a heading tight in a list item, and next to a tag.
      rules: style && { 'blanks-around-headings': 'off' },
      formatters: { ...Object.fromEntries(layout), ...formatters },
      overrides,
    },
    note: `The formatters now agree with Prettier, as set by ${[...signs, ...editorconfigNames].join(', ')}.`,
  };
}
