import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { lazyImport, paths } from '@kblint/core';
import { absolutePath } from '../file-tree.ts';

const jiti = lazyImport<typeof import('jiti')>('jiti');
const jitiFor = (path: string) => jiti().createJiti(path, { fsCache: false, interopDefault: false });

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

/** A module's default export, from JavaScript or TypeScript. */
export async function importDefault(path: string): Promise<unknown> {
  const loaded = /\.[cm]?ts$/.test(path) ? jitiFor(path).import(path) : import(pathToFileURL(path).href);
  const module = (await loaded) as { default?: unknown };
  return module.default ?? module;
}
