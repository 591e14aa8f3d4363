import { mkdirSync, writeFileSync } from 'node:fs';
import Ajv from 'ajv';
import standaloneCode from 'ajv/dist/standalone/index.js';
import { importSource } from './import-source.js';

/** Compiles each built-in schema into a file of its own, so that a run loads only the ones that its config uses. */
export async function writeValidators() {
  const { optionsSchema } = await importSource('packages/core/src/plugin/options.ts');
  const { builtIn } = await importSource('packages/config/src/built-in.ts');
  const { CONFIG_SCHEMA } = await importSource('packages/config/src/schema.ts');
  const { AJV_OPTIONS, schemaKey } = await importSource('packages/config/src/validate.ts');
  const ajv = new Ajv({ ...AJV_OPTIONS, code: { source: true } });
  const options = [...builtIn.rules, ...builtIn.formatters].map((each) => optionsSchema(each.options));
  mkdirSync('dist/validators');
  for (const schema of [CONFIG_SCHEMA, ...options]) {
    writeFileSync(`dist/validators/${schemaKey(schema)}.cjs`, standaloneCode(ajv, ajv.compile(schema)));
  }
}
