// Writes the JSON Schemas and the table of rules. A test fails when they are out of date.
import { writeFileSync } from 'node:fs';
import { generatedFiles } from './generated.js';
import { importSource } from './import-source.js';

const { builtIn } = await importSource('packages/config/src/built-in.ts');
const { CONFIG_SCHEMA } = await importSource('packages/config/src/schema.ts');
for (const [path, text] of Object.entries(generatedFiles({ builtIn, CONFIG_SCHEMA }))) {
  writeFileSync(new URL(`../${path}`, import.meta.url), text);
}
