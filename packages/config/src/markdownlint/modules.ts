import { paths, strings } from '@kblint/core';
import { absolutePath } from '@kblint/files';
import { firstLines, importDefault, resolveModule } from '../modules.ts';
import { configError } from '../validate.ts';
import type { SettingsFile } from './settings.ts';

const withHome = (path: string) => path.replace(/^~(?=$|[\\/])/, () => process.getBuiltinModule('node:os').homedir());

/** As markdownlint finds it from the first of some folders that has it: a package, or else a path without its `./`. */
export function findModule(name: string, folders: readonly string[]): string | undefined {
  const specifier = withHome(name);
  for (const folder of folders) {
    const path = resolveModule(specifier, folder) ?? resolveModule(`./${specifier}`, folder);
    if (path) return path;
  }
  return undefined;
}

/** Where a list of modules is written. */
export interface Origin {
  /** For messages. */
  name: string;
  key: string;
  /** Where the modules are looked up. */
  folders: readonly string[];
}

export function originIn({ path, options }: SettingsFile, name: string, key: string, cwd: string): Origin {
  const folder = paths.dirname(path);
  const others = strings(options?.modulePaths).map((each) => absolutePath(folder, withHome(each)));
  return { name, key, folders: [folder, ...others, cwd] };
}

/** Imports a module that is named, and adds its path to `files`. A config that is a script may hold the thing itself. */
export async function importEntry(entry: unknown, { name, key, folders }: Origin, files: string[]): Promise<unknown> {
  if (typeof entry !== 'string') return entry;
  const path = findModule(entry, folders);
  if (!path)
    throw configError(name, key, `cannot find "${entry}". Check the path, or install the package that holds it.`);
  files.push(path);
  try {
    return await importDefault(path);
  } catch (error) {
    throw configError(name, key, `"${entry}" failed to load: ${firstLines(error)}`);
  }
}

/** A function, and what it is to be called with. */
export type Call = [(...parameters: unknown[]) => unknown, ...unknown[]];

/** For `markdownItPlugins` and `outputFormatters`, whose entries are `[module, ...parameters]`. */
export async function importCalls(entries: readonly unknown[], origin: Origin, files: string[]): Promise<Call[]> {
  const calls: Call[] = [];
  for (const [index, entry] of entries.entries()) {
    const [module, ...parameters] = Array.isArray(entry) ? entry : [entry];
    const value = await importEntry(module, origin, files);
    if (typeof value !== 'function')
      throw configError(origin.name, `${origin.key}.${index}`, 'its default export is no function. Check the name.');
    calls.push([value as Call[0], ...parameters]);
  }
  return calls;
}
