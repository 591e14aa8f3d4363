import { type DeclaredKeys, type MarkspecProject, spellCardinality } from '@kblint/markspec';

const describeKeys = (keys: DeclaredKeys) =>
  Array.from(keys.values(), (key) => ({ ...key, cardinality: spellCardinality(key.cardinality) }));

/** Returns a project's profile as plain data. */
export const describeProfile = ({ profile }: MarkspecProject) => ({
  chain: profile.chain,
  types: Array.from(profile.types.values(), (type) => ({
    ...type,
    pattern: type.pattern?.text,
    attributes: describeKeys(type.attributes),
    relations: describeKeys(type.relations),
  })),
  attributes: describeKeys(profile.attributes),
  labels: profile.labels,
});
