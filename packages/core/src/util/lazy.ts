import { createRequire } from 'node:module';

/** Returns a function that loads a dependency on its first call, so that start-up does not pay for it. */
export function lazyImport<Module>(name: string): () => Module {
  let loaded: Module | undefined;
  return () => {
    loaded ??= createRequire(import.meta.url)(name) as Module;
    return loaded;
  };
}
