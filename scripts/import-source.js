import { join } from 'node:path';
import { createJiti } from 'jiti';

const jiti = createJiti(import.meta.url);

/** Imports one of the project's TypeScript files, by its path from the root. */
export const importSource = (path) => jiti.import(join(import.meta.dirname, '..', path));
