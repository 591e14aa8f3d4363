import { pathToFileURL } from 'node:url';
import { nativeImport } from '@kblint/core';

/** Every config and plugin that this process has imported, or tried to. */
export const importedScripts = new Set<string>();

let generation = 0;

/** Node keeps a module for as long as it runs, so a script that is to load afresh needs a new URL. */
export const scriptUrl = (path: string): string =>
  pathToFileURL(path).href + (generation > 0 ? `?kblint=${generation}` : '');

/** Hands a script's generation on to the files that it imports by path. Packages stay as they were loaded. */
const HOOK = `
export function resolve(specifier, context, next) {
  const query = /^[.#]/.test(specifier) && /\\?kblint=\\d+$/.exec(context.parentURL ?? '')?.[0];
  const renew = (found) => (query && /^file:[^?]*$/.test(found.url) ? { ...found, url: found.url + query } : found);
  const found = next(specifier, context);
  return found.then ? found.then(renew) : renew(found);
}`;

async function installHook(): Promise<void> {
  const url = `data:text/javascript,${encodeURIComponent(HOOK)}`;
  const modules = process.getBuiltinModule('node:module');
  // Node 20 has only `register`, which later versions phase out.
  const { registerHooks } = modules as { registerHooks?(hooks: unknown): void };
  if (registerHooks) registerHooks(await nativeImport(url));
  else modules.register(url);
}

/** Makes the next import of any config or plugin read it again, with these files that it is made of. */
export async function forgetScripts(files: Iterable<string>): Promise<void> {
  if (importedScripts.size === 0) return;
  if (generation++ === 0) await installHook();
  const { cache } = process.getBuiltinModule('node:module').createRequire(import.meta.url);
  const { normalize } = process.getBuiltinModule('node:path');
  for (const path of files) delete cache[normalize(path)];
}
