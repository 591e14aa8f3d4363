import { defineRule, pathMatcher, paths, type Workspace, words } from '@kblint/core';
import { baseOf, targetsOf } from './inbound.ts';

const MEDIA = '*.{png,apng,jpg,jpeg,gif,svg,webp,avif,bmp,tif,tiff,pdf,mp3,wav,ogg,m4a,mp4,webm,mov}';
/** The files besides documents in which a theme, a script or a config may name an asset. */
const SOURCE =
  /\.(?:html?|s?css|less|[cm]?[jt]sx?|vue|svelte|astro|json|ya?ml|toml|xml|edn|canvas|webmanifest|py|rs|go|rb|tex|typ|hbs|liquid|njk|org|rst|ipynb)$/i;
const FILE_NAME = /(?<![\p{L}\p{N}_.@%+-])[\p{L}\p{N}_.@%+-]+/gu;

/** The part of a name after its last space or bracket, which is what a scan of text can find. */
const lastWord = (path: string) => paths.basename(path).replaceAll('%20', ' ').match(FILE_NAME)?.at(-1) ?? '';

/** The assets that no link leads to, and whose names stand nowhere else either: in front matter, a shortcode, a theme. */
function unusedAmong(workspace: Workspace, base: string, assets: readonly string[]): string[] {
  const unlinked = new Set(assets);
  const mentions = new Map(assets.map((path) => [lastWord(path), 0]));
  const count = (word: string, by: number) =>
    mentions.has(word) && mentions.set(word, (mentions.get(word) as number) + by);
  for (const file of workspace.filesWithFacts(base)) {
    for (const link of file.facts.links) {
      const targets = targetsOf(workspace, file, link);
      for (const target of targets) unlinked.delete(target);
      // The link itself accounts for one mention.
      if (targets.length > 0) count(lastWord(link.path), -1);
    }
  }
  for (const path of unlinked.size > 0 ? workspace.filesUnder(base) : []) {
    if (!(workspace.isDocument(path) || (SOURCE.test(path) && !workspace.isIgnored(path)))) continue;
    for (const [word] of workspace.readText(path)?.replaceAll('%20', ' ').matchAll(FILE_NAME) ?? []) count(word, 1);
  }
  return [...unlinked].filter((path) => (mentions.get(lastWord(path)) as number) <= 0);
}

export default defineRule({
  name: 'unused-asset',
  kind: 'workspace',
  description: 'Every image and attachment is used',
  options: {
    files: words([MEDIA], 'Globs of the files that count as assets'),
  },
  check({ workspace, files, options, isChecked, report }) {
    const isAsset = pathMatcher(options.files);
    for (const base of new Set(files.map(baseOf))) {
      // An asset belongs to the nearest folder with documents, and is judged when the run covers all of those.
      const covered = new Map<string, boolean>();
      for (const path of workspace.documentsUnder(base)) {
        for (const folder of paths.foldersAbove(path, base))
          covered.set(folder, (covered.get(folder) ?? true) && isChecked(path));
      }
      const assets = workspace.filesUnder(base).filter((path) => {
        const name = paths.relative(base, path);
        if (workspace.isDocument(path) || !(isAsset(name) || isAsset(name.replace(/\.\w+$/, paths.extension(name)))))
          return false;
        const home = paths.foldersAbove(path, base).find((folder) => covered.has(folder));
        return covered.get(home ?? base) && !workspace.isIgnored(path);
      });
      for (const path of assets.length > 0 ? unusedAmong(workspace, base, assets) : []) {
        report(path, undefined, 'No document uses this file; link to it, or remove it');
      }
    }
  },
});
