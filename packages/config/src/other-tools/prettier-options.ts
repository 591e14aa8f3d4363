import { isRecord, pathMatcher, paths, recordOf, strings } from '@kblint/core';
import { resolveModule } from '../modules.ts';
import type { ConfigSearch, Data, Found, Place } from './config-search.ts';
import { editorconfigSections, prettierOptionsOf } from './editorconfig.ts';

/** The options that bear on what kblint's formatters write. Lists are indented with spaces even under `useTabs`. */
export interface PrettierOptions {
  tabWidth: number;
  printWidth: number;
  proseWrap: string;
}

export const DEFAULTS: PrettierOptions = { tabWidth: 2, printWidth: 80, proseWrap: 'preserve' };

const SCRIPTS = ['js', 'ts', 'mjs', 'mts', 'cjs', 'cts'];
const PLACES: Place[] = [
  ['package.json', 'prettier'],
  ['package.yaml', 'prettier'],
  ...['', '.json', '.yml', '.yaml'].map((ending) => `.prettierrc${ending}`),
  '.prettierrc.json5',
  ...SCRIPTS.flatMap((ending) => [`.prettierrc.${ending}`, `prettier.config.${ending}`]),
  '.prettierrc.toml',
];

/** A config may be just the name of a shared one. */
async function contentOf(search: ConfigSearch, { data, folder, name }: Found): Promise<Data> {
  if (typeof data !== 'string') return recordOf(data);
  const path = resolveModule(data, folder);
  if (!path) search.lose(name, `"${data}" was not found, so Prettier's defaults stand in. Install it, and run again.`);
  return recordOf(path && (await search.read(path)));
}

function noteLosses(search: ConfigSearch, name: string, options: Data): void {
  if (options.requirePragma) search.lose(name, 'requirePragma: kblint formats none of those files, pragma or not.');
  if (options.checkIgnorePragma) search.lose(name, 'checkIgnorePragma: write <!-- kblint-disable-file --> as well.');
  if (Array.isArray(options.plugins) && options.plugins.some((plugin) => /markdown|mdx?\b|remark/.test(`${plugin}`)))
    search.lose(name, 'plugins: what they change in Markdown is unknown to kblint.');
}

/** Projects use these two options to keep Prettier off some files. A later layer may take files back. */
function sparedBy({ files, options: { requirePragma, rangeEnd } }: { files: string[]; options: Data }): string[] {
  if (requirePragma || rangeEnd === 0) return files;
  return requirePragma === false ? files.flatMap((glob) => (glob.startsWith('!') ? [] : `!${glob}`)) : [];
}

/** Prettier's configs and `.editorconfig` files, and what they come to for each file. */
export async function readPrettier(search: ConfigSearch) {
  const outer = (await search.findAll(PLACES, search.outwards)).slice(0, 1);
  const found = [...outer, ...(await search.findAll(PLACES, search.folders.slice(1)))];
  const scoped = <Options>(files: string[], options: Options) => ({ files, matches: pathMatcher(files), options });
  const sections = editorconfigSections(search).map((each) => ({ ...each, ...scoped(each.files, each.properties) }));
  const configs = await Promise.all(
    found.map(async (each) => {
      const data = await contentOf(search, each);
      const overrides = [data.overrides]
        .flat()
        .filter(isRecord)
        .map(({ files, excludeFiles, options }) => {
          const patterns = [...strings(files), ...strings(excludeFiles).map((glob) => `!${glob}`)];
          return scoped(search.rebaseAll(patterns, each.folder), recordOf(options));
        });
      const layers = [scoped(search.rebaseAll(['**'], each.folder), data), ...overrides];
      for (const { options } of layers) noteLosses(search, each.name, options);
      return { ...each, layers };
    }),
  );

  function optionsFor(file: string): PrettierOptions {
    const applying = <Options>(layers: readonly { matches(file: string): boolean; options: Options }[]): Options =>
      Object.assign({}, ...layers.filter(({ matches }) => matches(file)).map(({ options }) => options));
    const nearest = configs.findLast(({ folder }) => paths.isInside(folder, paths.join(search.cwd, file)));
    const given = applying(nearest?.layers ?? []);
    const editor = prettierOptionsOf(applying(sections));
    const numberOf = (key: 'tabWidth' | 'printWidth') => {
      const value = given[key];
      return typeof value === 'number' && value >= 0 ? Math.floor(value) : (editor[key] ?? DEFAULTS[key]);
    };
    const proseWrap = String(given.proseWrap ?? DEFAULTS.proseWrap);
    return { tabWidth: numberOf('tabWidth'), printWidth: numberOf('printWidth'), proseWrap };
  }

  const used = sections.filter(({ properties }) => Object.values(prettierOptionsOf(properties)).some(Boolean));
  return {
    optionsFor,
    spared: configs.flatMap(({ layers }) => layers.flatMap(sparedBy)),
    configNames: configs.map(({ name }) => name),
    editorconfigNames: [...new Set(used.map(({ name }) => name))],
    /** The sets of files that may have options of their own, the weakest first. */
    scopes: [...sections, ...configs.flatMap(({ layers }) => layers)].map(({ files }) => files),
  };
}
