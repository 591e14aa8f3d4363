export * from './built-in.ts';
export { CONFIG_NAMES } from './config-file.ts';
export * from './configs.ts';
export { MARKDOWNLINT_NAMES } from './markdownlint/find.ts';
export { isPath, lendModules } from './modules.ts';
export type * from './resolved-config.ts';
export { CONFIG_SCHEMA } from './schema.ts';
export { forgetScripts, importedScripts } from './scripts.ts';
export { validate } from './validate.ts';
