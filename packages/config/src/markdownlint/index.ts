import { hiddenNameMatcher, type Language, pathMatcher } from '@kblint/core';
import type { ConfigFiles } from '../config-file.ts';
import type { Flattener } from '../flatten.ts';
import type { MarkdownlintFiles } from './find.ts';
import { ignorePatterns, namedIgnoreFiles, selectedGlobs, spelledOutBy } from './ignores.ts';
import { effectiveRules, type FolderSettings, readFolder } from './read.ts';
import { ruleChanges, ruleStates } from './rules.ts';
import { lostChecks } from './unsupported.ts';

const isMarkdown = ({ name }: Language) => name === 'markdown';

/**
 * Adds what markdownlint's files in some nested folders say, outermost first. They speak for Markdown alone: other
 * languages keep what they have without a config.
 */
export async function addMarkdownlint(
  flat: Flattener,
  readerFor: (folder: string) => ConfigFiles,
  folders: readonly MarkdownlintFiles[],
  presets: readonly string[] | undefined,
): Promise<void> {
  const nested = await Promise.all(folders.map((files) => readFolder(readerFor(files.folder), files)));
  const top = nested[0] as FolderSettings;
  const { folder } = top.files;
  const reader = readerFor(folder);
  const source = { name: 'the command line', folder, trusted: true };
  const settings = effectiveRules(nested);
  if (presets || !settings) await flat.add({ ...source, config: { extends: presets ?? 'recommended' } });
  else {
    await flat.add({ ...source, config: { extends: 'recommended' }, only: (language) => !isMarkdown(language) });
    await flat.add({ ...source, config: { extends: 'markdownlint' }, only: isMarkdown });
  }
  const rules = settings && ruleChanges(ruleStates(settings).states);
  await flat.add({ ...source, config: { rules, ignore: ignorePatterns(nested, folder) }, only: isMarkdown });

  const globs = selectedGlobs(top);
  if (globs.length > 0) {
    const matches = pathMatcher(globs);
    flat.selects = (relative, language) => !isMarkdown(language) || matches(relative);
    flat.selectsHidden = hiddenNameMatcher(globs);
    flat.isMarkdown = spelledOutBy(globs);
  }
  flat.ignores = namedIgnoreFiles(reader.tree, top, flat.files);
  for (const each of nested) {
    const { options, rules: rulesPath, ignore } = each.files;
    for (const path of [options, rulesPath, ignore]) if (path) flat.files.push(path);
    for (const lost of lostChecks(each)) flat.notices.push(`${reader.displayName(options as string)}: ${lost}`);
  }
}
