import { paths, quote } from '@kblint/core';
import type { Setting } from '@kblint/data';
import { type SettingsFault, SettingsFile } from '../settings-file.ts';
import { emptyProfile, type Profile } from './model.ts';
import { readProfile } from './read-profile.ts';

const FILE_NAME = 'markspec.yaml';
const UNREACHABLE = 'PROFILE-LOAD-001';
/** This takes `@a/b` from `npm:@a/b@^1`. */
const NPM_NAME = /^npm:((?:@[\w.-]+\/)?\w[\w.-]*)/;

export type ReadText = (path: string) => string | undefined;

/** Returns the files that a specifier may stand for, nearest first. One that has to be fetched has none. */
function candidatesOf(specifier: string, folder: string): string[] {
  if (specifier.startsWith('.')) {
    const path = paths.join(folder, specifier);
    return [/\.ya?ml$/.test(path) ? path : paths.join(path, FILE_NAME)];
  }
  const name = NPM_NAME.exec(specifier)?.[1];
  const above = folder === paths.dirname(folder) ? [] : candidatesOf(specifier, paths.dirname(folder));
  return name ? [paths.join(folder, `node_modules/${name}/${FILE_NAME}`), ...above] : [];
}

/** This is a profile, or the specifier of one that cannot be had here. After a fault it is neither. */
export type LoadedProfile = { profile?: Profile; unavailable?: string };

/** Loads the profile that a specifier in a file names, with its parents. Nothing is fetched. */
export function loadProfile(
  from: SettingsFile,
  at: Setting,
  readText: ReadText,
  faults: SettingsFault[],
  children: readonly string[] = [],
): LoadedProfile {
  const specifier = from.text(at);
  if (specifier === undefined) return {};
  const path = candidatesOf(specifier, paths.dirname(from.path)).find((each) => readText(each) !== undefined);
  if (path === undefined && /^(?:npm:|git\+|@)/.test(specifier)) return { unavailable: specifier };
  if (path === undefined || children.includes(path)) {
    const problem = path ? 'extends itself' : `has no ${FILE_NAME}`;
    from.fail(
      at,
      `The profile ${quote(specifier)} ${problem}; expected ./folder, npm:name or git+https://…`,
      UNREACHABLE,
    );
    return {};
  }
  const file = new SettingsFile(path, readText(path) ?? '', faults, {
    syntax: 'PROFILE-LOAD-002',
    shape: 'PROFILE-LOAD-003',
  });
  const parent = file.top?.at('extends');
  if (!file.top || !parent) return {};
  const loaded = parent.exists
    ? loadProfile(file, parent, readText, faults, [...children, path])
    : { profile: emptyProfile() };
  const known = faults.length;
  if (loaded.profile) readProfile(file, file.top, loaded.profile, (each) => readText(each) !== undefined);
  return faults.slice(known).every(({ minor }) => minor) ? loaded : {};
}
