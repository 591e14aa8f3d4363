import { paths } from '@kblint/core';
import { isLocale, splitLanguage } from '../kit/index.ts';
import type { DescribedSite } from '../site/described-site.ts';
import type { Files } from '../site/site-files.ts';

interface Move {
  from: string;
  to: string;
}

/** Returns each folder of translations with the folder of its originals. */
function pairedFolders({ root, sections, description }: DescribedSite): [translated: string, original: string][] {
  const [original = '', ...others] = description.authoring?.translations?.folders ?? [];
  // A version of the docs may fall back on another too, and is no translation.
  const fallingBack = sections.flatMap(({ folder, fallback }) =>
    fallback !== undefined && folder.split('/').some(isLocale) ? [[folder, fallback]] : [],
  );
  return [...others.map((folder) => [folder, original]), ...fallingBack].map(([translated, source]) => [
    paths.join(root, translated || '.'),
    paths.join(root, source || '.'),
  ]);
}

function byFolder(site: DescribedSite, { from, to }: Move): Move[] {
  const pairs = pairedFolders(site);
  const isOriginal = (path: string, original: string) =>
    path !== original && paths.isInside(original, path) && !pairs.some(([each]) => paths.isInside(each, path));
  return pairs
    .filter(([, original]) => isOriginal(from, original) && isOriginal(to, original))
    .map(([translated, original]) => ({
      from: translated + from.slice(original.length),
      to: translated + to.slice(original.length),
    }));
}

function byName(site: DescribedSite, files: Files, move: Move): Move[] {
  const isLanguage = site.description.authoring?.translations?.isLanguage;
  if (!isLanguage) return [];
  const partsOf = (path: string) => {
    const extension = path.slice(path.length - paths.extension(path).length);
    const [stem, language] = splitLanguage(path.slice(0, path.length - extension.length), isLanguage);
    return { path, stem, language, extension };
  };
  const [from, to] = [partsOf(move.from), partsOf(move.to)];
  const folder = paths.dirname(from.path);
  const others = files
    .list(files.relative(folder))
    .map((name) => partsOf(paths.join(folder, name)))
    .filter(
      ({ stem, language, extension }) =>
        stem === from.stem && language !== from.language && extension === from.extension,
    );
  // The page without a language in its name is the original, which a translation does not take along.
  if (from.extension === '' || to.language !== from.language || others.some(({ language }) => !language)) return [];
  return others.map(({ path, language }) => ({ from: path, to: `${to.stem}.${language}${to.extension}` }));
}

/** Returns the moves that keep the translations of a file or folder paired with it, where the host goes by their paths. */
export const translationMoves = (site: DescribedSite, files: Files, move: Move): Move[] =>
  [...byFolder(site, move), ...byName(site, files, move)].filter(({ from }) => files.kind(files.relative(from)));
