import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import { lazyImport, messageOf, nativeImport, paths } from '@kblint/core';
import { absolutePath, readTextFile } from '@kblint/files';
import { importedScripts, scriptUrl } from './scripts.ts';
import { configError } from './validate.ts';

const jiti = lazyImport<typeof import('jiti')>('jiti');
const jitiFor = (path: string, options?: import('jiti').JitiOptions) =>
  jiti().createJiti(path, { fsCache: false, interopDefault: false, ...options });

export const isPath = (specifier: string): boolean => /^\.{1,2}[\\/]/.test(specifier) || isAbsolute(specifier);

/** The file that a path or package name stands for, as seen from a folder. */
export function resolveModule(specifier: string, folder: string): string | undefined {
  const from = paths.join(folder, 'kblint.config.js');
  try {
    return absolutePath(createRequire(from).resolve(specifier));
  } catch {
    // `require` cannot see a package that exports for `import` alone, or a TypeScript file without its extension.
    const url = jitiFor(from).esmResolve(specifier, { try: true });
    return url && absolutePath(url.startsWith('file:') ? fileURLToPath(url) : url);
  }
}

const FULL_NAME = /^(?:kblint|remark|retext|rehype)(?:-|$)/;

/**
 * The package that a short name stands for: `acme` for `PREFIX-acme`, `@acme` for `@acme/PREFIX`, and `@acme/docs` for
 * `@acme/PREFIX-docs`. The name itself counts only if it is installed, since on the registry it may be anybody's.
 */
export function packageName(name: string, prefix: string, folder: string): string {
  const [, scope, rest] = /^(@[\w.-]+(?:\/|$))?([\w.-]*)$/.exec(name) ?? [];
  if (rest === undefined || name === '' || isPath(name) || FULL_NAME.test(rest)) return name;
  const full = `${scope ? scope.replace(/\/?$/, '/') : ''}${prefix}${rest && `-${rest}`}`;
  return resolveModule(full, folder) || !resolveModule(name, folder) ? full : name;
}

/** kblint is not installed there, or the module is ESM in a package that `npm init` has marked as CommonJS. */
const NEEDS_JITI = /Cannot find (?:package|module) 'kblint[/']|import statement outside|Unexpected token 'export'/;

let loadLentModules: (() => Promise<Record<string, unknown>>) | undefined;

/** Lets configs and plugins import these modules by name, without installing them. */
export function lendModules(load: typeof loadLentModules): void {
  loadLentModules = load;
}

const importThroughJiti = async (path: string): Promise<unknown> =>
  jitiFor(path, { virtualModules: await loadLentModules?.() }).import(path);

async function importModule(path: string): Promise<unknown> {
  if (/\.[cm]?ts$/.test(path)) return importThroughJiti(path);
  try {
    return await nativeImport(scriptUrl(path));
  } catch (error) {
    if (!NEEDS_JITI.test(messageOf(error))) throw error;
    return importThroughJiti(path);
  }
}

/** A module's default export, from JavaScript or TypeScript. */
export async function importDefault(path: string): Promise<unknown> {
  // Node would misread any other encoding, some of them in silence.
  const { encoding } = readTextFile(path);
  if (encoding !== 'utf-8') throw new Error(`it is saved as ${encoding}. Save it as UTF-8`);
  importedScripts.add(absolutePath(path));
  const module = (await importModule(path)) as { default?: { __esModule?: boolean; default?: unknown } };
  // An ES module that was compiled to CommonJS has its default export one level down.
  return (module.default?.__esModule ? module.default.default : undefined) ?? module.default ?? module;
}

/** What the names of packages start with, by the key that lists them. */
export const PREFIXES = { plugins: 'kblint-plugin', remarkPlugins: 'remark' } as const;

/** Imports what a config names under a key, from that config's folder. */
export async function importNamed(
  specifier: string,
  { name, folder }: { name: string; folder: string },
  key: keyof typeof PREFIXES,
) {
  const full = packageName(specifier, PREFIXES[key], folder);
  const path = resolveModule(full, folder);
  if (!path) {
    let remedy = `Install it with "npm install --save-dev ${full}"`;
    if (isPath(specifier)) remedy = 'Check the path, which is read from the folder of the config';
    else if (resolveModule(`./${specifier}`, folder)) remedy = `For the local file, write "./${specifier}"`;
    throw configError(name, key, `cannot find "${specifier}". ${remedy}.`);
  }
  try {
    return { path, value: await importDefault(path) };
  } catch (error) {
    throw configError(name, key, `"${specifier}" failed to load: ${firstLines(error)}`);
  }
}

/** An error's message, without the stack of modules that Node appends. */
export const firstLines = (error: unknown): string =>
  messageOf(error)
    .replace(/\nRequire stack:.*/s, '')
    .split(/\s*\n\s*/, 2)
    .join(' ');
