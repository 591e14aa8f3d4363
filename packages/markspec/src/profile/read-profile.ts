import { paths, quote } from '@kblint/core';
import type { Setting } from '@kblint/data';
import type { SettingsFile } from '../settings-file.ts';
import { LOOSENED, readAttributes, readRelations, valuesAt } from './declared-keys.ts';
import { IdPattern } from './id-pattern.ts';
import { CORE_TYPES, ENFORCEMENTS, type EntryType, type Profile } from './model.ts';

const TOP_KEYS = ['$schema', 'id', 'version', 'markspec-schema', 'description', 'license', 'extends', 'profile'];
const SECTIONS = ['types', 'attributes', 'labels', 'conventions', 'prose', 'delivers'];
/** These are about how a publisher shows entries. */
const UNUSED_SECTIONS = ['colors', 'kinds', 'discipline-mode', 'documents'];
const [PATTERN, ENFORCEMENT] = ['display-id-pattern', 'display-id-pattern-enforcement'];
const TYPE_KEYS = [
  'extends',
  PATTERN,
  ENFORCEMENT,
  'required',
  'attributes',
  'traceability',
  'description',
  'color',
  'discipline',
];

function patternAt(file: SettingsFile, at: Setting, parent: IdPattern | undefined): IdPattern | undefined {
  const text = file.text(at);
  if (text === undefined) return parent;
  if (parent && text !== parent.text)
    return file.fail(at, `The parent's pattern is ${quote(parent.text)}; expected the same`, LOOSENED);
  const pattern = IdPattern.read(text);
  if (pattern instanceof IdPattern) return pattern;
  return file.fail(at, `The pattern is ${quote(text)}; expected ${pattern.expected}`, 'PROFILE-TYPE-008');
}

function readType(file: SettingsFile, at: Setting, parent: EntryType | undefined): EntryType {
  file.mapping(at, TYPE_KEYS, 'PROFILE-TYPE-005');
  const core = parent
    ? (file.text(at.at('extends')) ?? parent.extends)
    : file.required(at, 'extends', 'PROFILE-TYPE-001');
  if (core !== undefined && !CORE_TYPES.includes(core))
    file.fail(at.at('extends'), `${quote(core)} is no core type; expected one such as Requirement`, 'PROFILE-TYPE-002');
  else if (parent && core !== parent.extends)
    file.fail(at.at('extends'), `The parent's type extends ${parent.extends}; expected the same`, LOOSENED);
  const enforcement = file.choice(at.at(ENFORCEMENT), ENFORCEMENTS) ?? parent?.enforcement ?? 'off';
  if (parent && ENFORCEMENTS.indexOf(enforcement) < ENFORCEMENTS.indexOf(parent.enforcement))
    file.fail(at.at(ENFORCEMENT), `The parent has ${quote(parent.enforcement)}; expected that, or stricter`, LOOSENED);
  const type: EntryType = {
    name: at.key,
    extends: core ?? 'Item',
    pattern: patternAt(file, at.at(PATTERN), parent?.pattern),
    enforcement,
    required: [...new Set([...(parent?.required ?? []), ...file.texts(at.at('required'))])],
    attributes: parent?.attributes ?? new Map(),
    relations: parent?.relations ?? new Map(),
    description: file.text(at.at('description')) ?? parent?.description,
  };
  readAttributes(file, at.at('attributes'), type.attributes);
  readRelations(file, at.at('traceability'), type.relations);
  return type;
}

/** A label with values is written as one of them, with or without its own name in front. */
function labelsAt(file: SettingsFile, at: Setting): string[] {
  if (at.isList) return file.texts(at);
  return file.mapping(at).flatMap((label) => {
    const values = label.at('values');
    const names = values.isList ? valuesAt(file, values) : values.children.map(({ key }) => key);
    return [label.key, ...names.flatMap((name) => [name, `${label.key}-${name}`])];
  });
}

function deliveredAt(file: SettingsFile, at: Setting, exists: (path: string) => boolean): string[] {
  file.mapping(at, ['path', 'corpus', 'description']);
  const [folder, name] = [paths.dirname(file.path), file.required(at, 'path')];
  if (name === undefined) return [];
  const [path, isCorpus] = [paths.join(folder, name), file.flag(at.at('corpus'))];
  if (!paths.isInside(folder, path) || (isCorpus && !exists(path)))
    file.fail(at.at('path'), `Found no ${quote(name)} in the profile's folder; expected a file there`);
  else if (isCorpus && !path.endsWith('.md'))
    file.fail(at.at('path'), `${quote(name)} is a corpus; expected a .md file`);
  return isCorpus ? [path] : [];
}

/** Adds what one `markspec.yaml` declares to a profile, which holds its parents already. */
export function readProfile(
  file: SettingsFile,
  top: Setting,
  profile: Profile,
  exists: (path: string) => boolean,
): void {
  file.mapping(top, TOP_KEYS);
  const [id = '', version = ''] = ['id', 'version'].map((key) => file.required(top, key));
  profile.chain.push({ id, version, description: file.text(top.at('description')) });
  const schema = top.at('markspec-schema');
  if (!schema.exists)
    file.fail(top, 'The profile pins no schema; expected markspec-schema: "1"', 'PROFILE-SCHEMA-002', true);
  else if (!(Number(schema.text) <= 1))
    file.fail(
      schema,
      `The schema is ${quote(schema.text ?? '')}; expected "1", which kblint knows`,
      'PROFILE-SCHEMA-001',
    );

  const body = top.at('profile');
  file.mapping(body, [...SECTIONS, ...UNUSED_SECTIONS]);
  readAttributes(file, body.at('attributes'), profile.attributes);
  for (const at of file.mapping(body.at('types')))
    profile.types.set(at.key, readType(file, at, profile.types.get(at.key)));
  profile.labels.push(...labelsAt(file, body.at('labels')));
  const casing = file.choice(body.at('conventions', 'modal-keywords', 'casing'), ['rfc2119', 'iso', 'preserve']);
  if (casing) profile.keepsCapitals = casing === 'preserve';
  profile.allowedWords.push(...file.texts(body.at('prose', 'lexicons', 'capitalized-allow')));
  profile.abbreviations.push(...file.texts(body.at('prose', 'lexicons', 'sentence-abbrev')));
  for (const path of file.list(body.at('delivers')).flatMap((at) => deliveredAt(file, at, exists)))
    profile.delivers.push({ path, origin: `${id}@${version}` });
}
