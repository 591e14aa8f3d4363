import { defineRule, type Place, parsedFrontmatter, pathMatcher, paths } from '@kblint/core';
import { baseOf } from './inbound.ts';
import { compileSchema, describeError, mainErrors } from './json-schema.ts';
import { type KeyPlaces, keyPlaces } from './key-places.ts';

const NAME = 'frontmatter-schema';

/** The place of a key, or of the nearest one around it that is written. */
function placeOf(places: ReadonlyMap<string, Place>, pointer: string): Place | undefined {
  let key = pointer;
  while (key && !places.has(key)) key = key.slice(0, key.lastIndexOf('/'));
  return places.get(key);
}

export default defineRule({
  name: NAME,
  kind: 'workspace',
  description: 'Front matter fits a JSON Schema',
  options: {
    schema: {
      type: ['object', 'string'],
      description: 'A schema for all files, or the path of a JSON or YAML file with one',
    },
    schemas: {
      type: 'object',
      additionalProperties: { type: ['object', 'string'] },
      default: {},
      description: 'A schema, or the path of one, for each glob',
    },
  },
  collect(document, facts) {
    // Front matter that cannot be read is for frontmatter-syntax to report.
    if (document.view(parsedFrontmatter).error) return;
    facts.data = { ...facts.data, [NAME]: keyPlaces(document) };
  },
  check({ workspace, files, options, report }) {
    const sources = [...(options.schema ? [['**', options.schema] as const] : []), ...Object.entries(options.schemas)];
    for (const base of new Set(files.map(baseOf))) {
      for (const [glob, source] of sources) {
        const matches = pathMatcher(glob);
        const validate = compileSchema(workspace, base, source);
        for (const file of files) {
          const places = file.facts.data?.[NAME] as KeyPlaces | undefined;
          if (!places || baseOf(file) !== base || !matches(paths.relative(base, file.path))) continue;
          if (validate(file.facts.frontmatter ?? {})) continue;
          const byPointer = new Map(places.toReversed());
          for (const [pointer, message] of mainErrors(validate.errors ?? []).map(describeError)) {
            report(file.path, placeOf(byPointer, pointer), message);
          }
        }
      }
    }
  },
});
