/** Node's own `import()`, for a module that is not named in the source or has to load as an ES module. */
export const nativeImport = <Module = unknown>(specifier: string): Promise<Module> => import(specifier);
