import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { ResolvedConfig } from '@kblint/config';
import { attempt, paths } from '@kblint/core';
import { absolutePath } from '@kblint/files';

export const digest = (content: Buffer | string): string =>
  process.getBuiltinModule('node:crypto').createHash('sha256').update(content).digest('base64url').slice(0, 27);

/** A hash of the whole bundle, which the build leaves beside it. */
export const buildId = (): string =>
  attempt(() => readFileSync(new URL('./build-id', import.meta.url), 'latin1')) ?? 'source';

/** The coarsest clock of a common file system. A file could change again within it and keep its times. */
const CLOCK_TICK_MS = 2000;

/** Changes whenever the file does, so it spares reading it. `undefined` for a file that was written just now. */
export function fileStamp(path: string): string | undefined {
  const { size, ino, mtimeMs, ctimeMs } = statSync(path);
  return Date.now() - Math.max(mtimeMs, ctimeMs) < CLOCK_TICK_MS ? undefined : `${size} ${ino} ${mtimeMs} ${ctimeMs}`;
}

const QUOTED_IMPORT = /(?:\bfrom|\bimport|\brequire|\bnew URL)\s*\(?\s*['"]([^'"\n]+)['"]/g;

function resolveImport(specifier: string, importer: string): string | undefined {
  const require = createRequire(importer);
  const spellings = [
    specifier,
    `./${specifier}`,
    specifier.replace(/\.([cm]?)js$/, '.$1ts'),
    `${specifier}.ts`,
    `${specifier}/index.ts`,
    `${specifier}/package.json`,
  ];
  for (const spelling of spellings) {
    const path = attempt(() => require.resolve(spelling));
    if (path !== undefined) return path === spelling ? undefined : absolutePath(path);
  }
  return undefined;
}

/** The files that a script's code seems to import, apart from Node's and kblint's own. */
export function importsOf(path: string, code: string): string[] {
  if (paths.extension(path) === '.json') return [];
  return Array.from(code.matchAll(QUOTED_IMPORT), ([, specifier = '']) => specifier)
    .filter((specifier) => !/^(?:node:|kblint(?:\/|$))/.test(specifier))
    .flatMap((specifier) => resolveImport(specifier, path) ?? []);
}

/** A hash of a config's plugins and scripts, and of all that they import. Data configs show in the settings instead. */
export function codeFingerprint({ flat }: ResolvedConfig): string {
  const files = new Set(flat.files.filter((path) => /\.[cm]?[jt]s$/.test(path)));
  const hashes: string[] = [];
  for (const path of files) {
    const code = readFileSync(path, 'utf8');
    hashes.push(digest(code));
    for (const imported of importsOf(path, code)) files.add(imported);
  }
  return hashes.join();
}
