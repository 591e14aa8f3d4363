import { pathToFileURL } from 'node:url';
import { nativeImport } from '@kblint/core';

/** Every config and plugin that this process has imported, or tried to. */
export const importedScripts = new Set<string>();

/** How often scripts were forgotten. The hook may run on a thread of its own. */
let generation: Int32Array | undefined;

/** Node keeps a module for as long as it runs, so a script that is to load afresh needs a new URL. */
export const scriptUrl = (path: string): string =>
  pathToFileURL(path).href + (generation ? `?kblint=${generation[0]}` : '');

/** Renews the URLs of the files that a script imports by path, or that jiti leaves to Node. Packages stay as loaded. */
const HOOK = `
let generation;
export const initialize = (shared) => void (generation = shared);
export function resolve(specifier, context, next) {
  const { parentURL = '' } = context;
  const isOwn = parentURL.includes('?kblint=') ? /^[.#]/.test(specifier) : parentURL.includes('/node_modules/jiti/');
  const isRenewed = (url) => isOwn && /^file:[^?]*$/.test(url) && !url.includes('/node_modules/');
  const renew = (found) => (isRenewed(found.url) ? { ...found, url: found.url + '?kblint=' + generation[0] } : found);
  const found = next(specifier, context);
  return found.then ? found.then(renew) : renew(found);
}`;

async function installHook(): Promise<Int32Array> {
  const url = `data:text/javascript,${encodeURIComponent(HOOK)}`;
  const data = new Int32Array(new SharedArrayBuffer(4));
  const modules = process.getBuiltinModule('node:module');
  // Node 20 has only `register`, which later versions phase out.
  const { registerHooks } = modules as { registerHooks?(hooks: unknown): void };
  if (registerHooks) {
    const { initialize, resolve } = await nativeImport<{ initialize(data: Int32Array): void; resolve: unknown }>(url);
    initialize(data);
    registerHooks({ resolve });
  } else modules.register(url, { data });
  return data;
}

/** Makes the next import of any config or plugin read it again, with these files that it is made of. */
export async function forgetScripts(files: Iterable<string>): Promise<void> {
  if (importedScripts.size === 0) return;
  generation ??= await installHook();
  Atomics.add(generation, 0, 1);
  const { cache } = process.getBuiltinModule('node:module').createRequire(import.meta.url);
  const { normalize } = process.getBuiltinModule('node:path');
  for (const path of files) delete cache[normalize(path)];
}
