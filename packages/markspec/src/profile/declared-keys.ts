import { quote } from '@kblint/core';
import type { Setting } from '@kblint/data';
import type { SettingsFile } from '../settings-file.ts';
import { type Cardinality, type DeclaredKey, type DeclaredKeys, VALUE_TYPES } from './model.ts';

// These functions add a profile's attributes and relations to those of its parents, which it may only tighten.

export const LOOSENED = 'PROFILE-MERGE-010';

const SHAPES: Readonly<Record<string, string>> = {
  identified: 'Authored',
  Authored: 'Authored',
  referenced: 'Reference',
  Reference: 'Reference',
};

function cardinalityAt(file: SettingsFile, at: Setting): Cardinality | undefined {
  const text = file.text(at);
  if (text === undefined) return undefined;
  const [, low, high] = /^(\d+)\.\.(\d+|N)$/.exec(text) ?? [];
  const cardinality = { low: Number(low), high: high === 'N' ? Infinity : Number(high) };
  if (cardinality.low <= cardinality.high) return cardinality;
  return file.fail(at, `The cardinality is ${quote(text)}; expected one such as 0..1 or 1..N`);
}

/** Returns the names in a list of values, whose items are texts, `{name}`, or `{group, values}`. */
export const valuesAt = (file: SettingsFile, at: Setting): string[] =>
  file
    .list(at)
    .flatMap(
      (item) =>
        item.text ??
        (item.at('values').exists ? valuesAt(file, item.at('values')) : (file.required(item, 'name') ?? [])),
    );

/** Returns a key's cardinality and whether it is required, after its parent's. */
function countsAt(file: SettingsFile, at: Setting, type: string, parent: DeclaredKey | undefined) {
  const inherited = parent?.cardinality ?? { low: 0, high: type.endsWith('-list') ? Infinity : 1 };
  const cardinality = cardinalityAt(file, at.at('cardinality')) ?? inherited;
  const required = file.flag(at.at('required')) ?? parent?.required ?? false;
  if (parent && (cardinality.low < inherited.low || cardinality.high > inherited.high))
    file.fail(at.at('cardinality'), "The cardinality is wider than the parent's; expected it to be narrower", LOOSENED);
  if (parent?.required && !required)
    file.fail(at.at('required'), `A parent requires ${quote(parent.name)}; expected it to stay required`, LOOSENED);
  return { cardinality, required };
}

function requireAmong(
  file: SettingsFile,
  at: Setting,
  own: readonly string[],
  parents: readonly string[] | undefined,
  code: string,
) {
  const extra = parents && own.find((each) => !parents.includes(each));
  if (extra) file.fail(at, `The parent does not allow ${quote(extra)}; expected only some of its own`, code);
}

/** Reads a list of attributes into `keys`. */
export function readAttributes(file: SettingsFile, list: Setting, keys: DeclaredKeys): void {
  for (const at of file.list(list)) {
    file.mapping(at, ['name', 'type', 'required', 'cardinality', 'values', 'inverse', 'description']);
    const name = file.required(at, 'name') ?? '';
    const parent = keys.get(name.toLowerCase());
    if (!parent) file.required(at, 'type');
    const type = file.choice(at.at('type'), VALUE_TYPES) ?? parent?.type ?? 'text';
    if (parent && type !== parent.type)
      file.fail(at.at('type'), `The parent gives ${quote(name)} the type ${parent.type}; expected the same`, LOOSENED);
    const values = at.at('values').exists ? valuesAt(file, at.at('values')) : parent?.values;
    if (type === 'enum' && !values?.length) file.fail(at, `The enum ${quote(name)} has no values; expected some`);
    requireAmong(file, at.at('values'), values ?? [], parent?.values, LOOSENED);
    const hasInverse = file.mapping(at.at('inverse'), ['name', 'category']).length > 0;
    if (hasInverse && type !== 'id' && type !== 'id-list')
      file.fail(at.at('inverse'), `A value of type ${type} has no inverse; expected id or id-list`);
    keys.set(name.toLowerCase(), {
      name,
      type,
      ...countsAt(file, at, type, parent),
      values,
      inverse: hasInverse ? file.required(at.at('inverse'), 'name') : parent?.inverse,
      description: file.text(at.at('description')) ?? parent?.description,
    });
  }
}

/** Reads a type's `traceability` into `keys`. */
export function readRelations(file: SettingsFile, mapping: Setting, keys: DeclaredKeys): void {
  const targetAt = (item: Setting) =>
    item.text ?? SHAPES[file.choice(item.at('shape'), Object.keys(SHAPES)) ?? ''] ?? [];
  for (const at of file.mapping(mapping)) {
    file.mapping(at, ['target', 'cardinality', 'required', 'description']);
    const parent = keys.get(at.key.toLowerCase());
    const targets = at.at('target').exists ? file.list(at.at('target')).flatMap(targetAt) : parent?.targets;
    // Any type is narrower than the shape that it has.
    const widest = parent?.targets?.includes('Authored') ? undefined : parent?.targets;
    requireAmong(file, at.at('target'), targets ?? [], widest, 'PROFILE-MERGE-002');
    keys.set(at.key.toLowerCase(), {
      name: at.key,
      type: 'id-list',
      isRelation: true,
      ...countsAt(file, at, 'id-list', parent),
      targets,
      description: file.text(at.at('description')) ?? parent?.description,
    });
  }
}
