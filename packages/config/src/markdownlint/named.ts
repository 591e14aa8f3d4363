import { isRecord, paths, UserError } from '@kblint/core';
import type { ConfigFiles } from '../config-file.ts';
import { CONFIG_SCHEMA } from '../schema.ts';
import { kindByName, type NamedFile, PACKAGE_KEY, RULES_FORMATS } from './find.ts';
import { isDefault, registryWith } from './rules.ts';
import { OPTION_KEYS } from './settings.ts';

const SHARED_KEYS = ['$schema', 'extends', 'overrides'];
const isOwnKey = (key: string) =>
  key === '$import' || (Object.hasOwn(CONFIG_SCHEMA.properties, key) && !SHARED_KEYS.includes(key));

function holdsOptions({ overrides, ...rest }: Record<string, unknown>): boolean {
  const hasFilter = [overrides].flat().some((each) => isRecord(each) && 'filter' in each);
  return hasFilter || Object.keys(rest).some((key) => OPTION_KEYS.includes(key));
}

/** Follows a JSON Pointer. */
function pointedTo(data: unknown, pointer: string, name: string): Record<string, unknown> {
  const keys = pointer.split('/').map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
  if (keys.shift() !== '') throw new UserError(`--configPointer starts with a slash, as in "/${pointer}".`);
  const found = keys.reduce((value, key) => (value as Record<string, unknown> | undefined)?.[key], data);
  if (isRecord(found)) return found;
  throw new UserError(`${name} has no object of settings at ${pointer}. Check --configPointer.`);
}

/** Reads the file that `--config` names, if it is markdownlint's. That may have any name, so its keys tell. */
export async function readNamed(reader: ConfigFiles, path: string, pointer?: string): Promise<NamedFile | undefined> {
  const whole = await reader.read(path, RULES_FORMATS);
  const data = pointer ? pointedTo(whole, pointer, reader.displayName(path)) : whole;
  const kind = kindByName(path);
  if (kind || !isRecord(data)) return kind && { path, kind, data };
  if (!pointer && paths.basename(path) === 'package.json')
    return !data.kblint && data[PACKAGE_KEY] ? { path, kind: 'options', data: data[PACKAGE_KEY] } : undefined;
  const keys = Object.keys(data);
  if (!pointer && keys.some(isOwnKey)) return undefined;
  if (holdsOptions(data)) return { path, kind: 'options', data };
  // kblint has a preset of that name too, so the bare word in `extends` tells nothing.
  const hints = [paths.basename(path), data.$schema, data.extends].filter((each) => typeof each === 'string');
  const isHinted = hints.some((hint) => hint !== 'markdownlint' && /markdown-?lint/i.test(hint));
  const registry = registryWith();
  const isRuleKey = (key: string) => isDefault(key) || /^MD\d+$/i.test(key) || registry.findRules(key).length > 0;
  return pointer || isHinted || keys.some(isRuleKey) ? { path, kind: 'rules', data } : undefined;
}
