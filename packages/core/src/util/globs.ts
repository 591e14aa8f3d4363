import { lazyImport } from './lazy.ts';

const picomatch = lazyImport<typeof import('picomatch')>('picomatch');

/** Some systems store the accents in a file's name apart from their letters. */
const spellingsOf = (glob: string) => [...new Set([glob, glob.normalize('NFC'), glob.normalize('NFD')])];

/** picomatch reads `(old)` as a group, but it is a name unless it holds choices or follows an operator, as in `@(a)`. */
const withLiteralParentheses = (glob: string) =>
  glob.replace(/\\.|\[[^\]/]*\]|[?*+@!]\([^()]*\)|\(([^()|]*)\)/g, (all, name?: string) =>
    name === undefined ? all : `[(]${name}[)]`,
  );

/** Most of a site's exclusions are names such as `vendor/bundle`, and should not cost a run the glob library. */
const PLAIN_NAME = /^(\*\*\/)?(\.?[\w-][\w.-]*(?:\/\.?[\w-][\w.-]*)*)$/;

/** @internal Matches the relative paths that a glob names, and all below them. */
export function globMatcher(glob: string, { ignoresCase = false } = {}): (relative: string) => boolean {
  const [, anyFolder, name] = (!ignoresCase && PLAIN_NAME.exec(glob)) || [];
  if (name)
    return (relative) => (anyFolder ? `/${relative}/`.includes(`/${name}/`) : `${relative}/`.startsWith(`${name}/`));
  const globs = spellingsOf(withLiteralParentheses(glob)).flatMap((each) => [each || '**', `${each}/**`]);
  const test = picomatch()(globs, { dot: true, nocase: ignoresCase, nonegate: true, windows: false });
  return (relative) => test(relative);
}

/** @internal Whether some glob spells out the name of a hidden folder, and does not only reach it with a `*`. */
export function hiddenNameMatcher(globs: readonly string[]): (name: string) => boolean {
  const names = globs.flatMap((glob) => glob.match(/(?<=^|[/{,(|])\.(?:\{[^{}/]*\}|[^/,{}()|])+/g) ?? []);
  const tests = names.map((name) => globMatcher(name));
  return (name) => tests.some((test) => test(name));
}

// The presets' own patterns are of this form, as in `**/*.xi`, and should not cost a run the glob library.
const ANY_NAME_WITH_EXTENSION = /^\*\*\/\*(\.\w+)$/;

/** Matches the files and folders that have an extension, in any letter case, and all below such a folder. */
const extensionMatcher = (extension: string) => (relative: string) =>
  `${relative}/`.toLowerCase().includes(`${extension.toLowerCase()}/`);

/**
 * Matches paths relative to a config's folder. A pattern without `/` matches at any depth, one that names a folder
 * matches all below it, and a later `!pattern` takes paths out again.
 */
export function pathMatcher(patterns: string | readonly string[]): (relative: string) => boolean {
  const tests = [patterns].flat().map((pattern) => {
    const negated = pattern.startsWith('!');
    const bare = pattern.slice(negated ? 1 : 0).replace(/\/+$/, '');
    const glob = bare.includes('/') ? bare.replace(/^\.?\//, '') : `**/${bare}`;
    const extension = ANY_NAME_WITH_EXTENSION.exec(glob)?.[1];
    const test = extension ? extensionMatcher(extension) : globMatcher(glob);
    return { negated, test };
  });
  return (relative) => tests.findLast(({ test }) => test(relative))?.negated === false;
}
