import { type Language, pathMatcher, paths, type Rule } from '@kblint/core';
import { builtIn, markdown } from '../built-in.ts';
import type { ConfigFiles } from '../config-file.ts';
import type { FlatConfig, MarkdownlintRun } from '../flatten.ts';
import { checkOptionValues } from '../layers.ts';
import type { MarkdownlintFiles } from './find.ts';
import { type MarkdownlintFlags, namesRules } from './flags.ts';
import { frontMatterPattern, withFrontMatter } from './front-matter.ts';
import {
  ignorePatterns,
  listedAsIgnored,
  namedIgnoreFiles,
  positiveGlobs,
  selectedGlobs,
  spelledOutBy,
  spelledOutByArguments,
  withoutGlobs,
} from './ignores.ts';
import { loadCustomRules } from './load-rules.ts';
import { importCalls, originIn } from './modules.ts';
import { noticesFor } from './notices.ts';
import { filterMatcher, variantsOf } from './overrides.ts';
import { readFolder } from './read.ts';
import { ruleChanges, ruleStates } from './rules.ts';
import { declarerOf, effectiveRules, type FolderSettings, innermostFolder, type Settings } from './settings.ts';

export { readNamed } from './named.ts';

/** What the command line adds to markdownlint's files. */
export interface Invocation extends MarkdownlintFlags {
  cwd: string;
  presets?: readonly string[];
  /** The names that `--rule` sets, each with its level. */
  rules?: Readonly<Record<string, string>>;
}

const LINK_RULES = ['broken-link', 'broken-anchor'];
const LINKS_NOTICE =
  "markdownlint's rules check no link across files. To check those too, add --rule broken-link=error --rule broken-anchor=error.";
const IN_HIDDEN_FOLDER = /(?:^|\/)\.[^/]+\//;

const isMarkdown = ({ name }: Language) => name === 'markdown';

async function addPresets(
  flat: FlatConfig,
  folder: string,
  hasSettings: boolean,
  { presets, rules = {}, noAdvice }: Invocation,
) {
  const source = { name: 'the command line', folder, trusted: true };
  if (presets || !hasSettings) return flat.add({ ...source, config: { extends: presets ?? 'recommended' } });
  await flat.add({ ...source, config: { extends: 'recommended' }, only: (language) => !isMarkdown(language) });
  // The preset takes every file for one on GitHub, and a site's links would seem broken there.
  const checksLinks = LINK_RULES.some((name) => (rules[name] ?? 'off') !== 'off');
  const config = checksLinks ? { rules: builtIn.presets?.markdownlint?.rules } : { extends: 'markdownlint' };
  await flat.add({ ...source, config, only: isMarkdown });
  if (!noAdvice && !LINK_RULES.some((name) => name in rules)) flat.notices.push(LINKS_NOTICE);
}

/** One source for the files of each override, and one for the rest. */
async function addRules(
  flat: FlatConfig,
  nested: readonly FolderSettings[],
  settings: Settings,
  custom: readonly Rule[],
) {
  const { folder } = (nested[0] as FolderSettings).files;
  const name = flat.configFiles.displayName(nested.flatMap(({ parts }) => parts).at(-1)?.path ?? folder);
  const variants = variantsOf(nested);
  const filters = variants.map(({ filter }) => filterMatcher(filter));
  const base = innermostFolder(nested) ?? folder;
  const variantOf = (path: string) => filters.findIndex((takes) => takes(paths.relative(base, path)));
  for (const [index, each] of [settings, ...variants.map((variant) => variant.settings)].entries()) {
    const states = ruleStates(each, custom);
    for (const [rule, { options }] of states)
      if (Object.keys(options).length > 0) checkOptionValues(rule, options, name, rule.codes?.markdown ?? rule.name);
    const where = variants.length > 0 ? (path: string) => variantOf(path) === index - 1 : undefined;
    await flat.add({ name, folder, trusted: true, config: { rules: ruleChanges(states) }, only: isMarkdown, where });
  }
}

/** Which files a run takes, and as what. */
function addSelection(flat: FlatConfig, nested: readonly FolderSettings[], { cwd, patterns = [] }: Invocation): void {
  const top = nested[0] as FolderSettings;
  const globs = selectedGlobs(top);
  if (globs.length > 0) {
    const matches = pathMatcher(globs);
    flat.selects = (relative, language) =>
      isMarkdown(language) ? matches(relative) : !IN_HIDDEN_FOLDER.test(relative);
  }
  const [inConfig, inArguments] = [spelledOutBy(globs), spelledOutByArguments(patterns, cwd)];
  const { folder } = top.files;
  flat.isMarkdown = (relative) => inConfig(relative) || inArguments(paths.join(folder, relative));
  const { tree } = flat.configFiles;
  const tests = [namedIgnoreFiles(tree, top, flat.files), listedAsIgnored(tree, nested)];
  flat.ignores = (path, isFolder) => tests.some((ignores) => ignores?.(path, isFolder));
}

/** What the working folder's options say of the run as a whole. */
function describeRun(flat: FlatConfig, top: FolderSettings, cwd: string): MarkdownlintRun {
  const isTop = top.files.folder === cwd;
  const file = isTop ? declarerOf([top], 'outputFormatters') : undefined;
  const origin = file && originIn(file, flat.configFiles.displayName(file.path), 'outputFormatters', cwd);
  // kblint's own report stands in for the default one.
  const formatters = [file?.options?.outputFormatters || []]
    .flat()
    .filter((entry) => [entry].flat()[0] !== 'markdownlint-cli2-formatter-default');
  return {
    isCli2: top.parts.some(({ options }) => options),
    globs: isTop ? positiveGlobs(top) : [],
    setsGitAside: (top.options?.gitignore ?? true) !== true,
    fix: isTop && top.options?.fix === true,
    outputFormatters: async () =>
      origin && formatters.length > 0 && flat.configFiles.mayRun(`${origin.name}: ${origin.key}`)
        ? importCalls(formatters, origin, [])
        : [],
  };
}

/**
 * Adds what markdownlint's files in some nested folders say, outermost first. They speak for Markdown alone: other
 * languages keep what they have without a config.
 */
export async function addMarkdownlint(
  flat: FlatConfig,
  readerFor: (folder: string) => ConfigFiles,
  folders: readonly MarkdownlintFiles[],
  invocation: Invocation,
): Promise<void> {
  const { cwd, noGlobs, ignorePath, customRules } = invocation;
  const { displayName } = flat.configFiles;
  const nested = await Promise.all(
    folders.map(async (files) => {
      const ignore = ignorePath === undefined ? files.ignore : undefined;
      const settings = await readFolder(readerFor(files.folder), { ...files, ignore });
      return noGlobs ? withoutGlobs(settings) : settings;
    }),
  );
  const top = nested[0] as FolderSettings;
  const { folder } = top.files;
  for (const { files, parts } of nested)
    flat.files.push(...parts.map(({ path }) => path), ...(files.ignore ? [files.ignore] : []));

  const settings = effectiveRules(nested) ?? (namesRules(invocation) ? {} : undefined);
  const { rules: custom } = await loadCustomRules(flat, nested, cwd, customRules, readerFor);
  await addPresets(flat, folder, settings !== undefined, invocation);
  if (settings) await addRules(flat, nested, settings, custom);
  await flat.add({
    name: 'the command line',
    folder,
    trusted: true,
    config: {
      ignore: ignorePatterns(
        nested.map((each) => ({ ...each, ignoreText: undefined })),
        folder,
      ),
    },
  });
  addSelection(flat, nested, invocation);
  if (settings) flat.markdownlint = describeRun(flat, top, cwd);

  const frontMatter = frontMatterPattern(nested, displayName);
  if (frontMatter) flat.registry.add({ name: 'markdownlint', languages: [withFrontMatter(markdown, frontMatter)] });
  flat.noInlineConfig = Boolean(declarerOf(nested, 'noInlineConfig')?.options?.noInlineConfig);
  flat.forbidsFixes = declarerOf(nested, 'fix')?.options?.fix === false;
  flat.inputs.push(frontMatter?.source, flat.noInlineConfig, flat.forbidsFixes);
  flat.notices.unshift(...noticesFor(nested, flat.lacksCode ? undefined : custom, displayName));
}
