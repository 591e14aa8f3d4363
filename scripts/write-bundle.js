import { chmodSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { importSource } from './import-source.js';

/** What the package exports, by the name of its file in dist/. */
const PUBLIC_ENTRIES = {
  index: 'packages/api/src/index.ts',
  markdown: 'packages/api/src/markdown.ts',
  remark: 'packages/api/src/remark.ts',
  testing: 'packages/api/src/testing.ts',
};
const ENTRIES = { ...PUBLIC_ENTRIES, cli: 'packages/cli/src/main.ts', worker: 'packages/cli/src/worker.ts' };

/** Code that comes from a code cache cannot call `import()` itself, so the loader hands it a function that does. */
const nativeImport = {
  name: 'native-import',
  setup: ({ onLoad }) =>
    onLoad({ filter: /native-import\.ts$/ }, () => ({ contents: 'export const nativeImport = loaderImport;' })),
};

async function writeFacade(name, path) {
  const exported = (key) => `export ${key === 'default' ? key : `const ${key} =`} entry.${key};\n`;
  const head = `import loader from './load.js';\n\nconst entry = loader.entries.${name}();\n`;
  writeFileSync(
    `dist/${name}.mjs`,
    head +
      Object.keys(await importSource(path))
        .map(exported)
        .join(''),
  );
}

/**
 * One script holds all the workspaces, so that V8 can cache its code and the command line shares its classes with
 * plugins. A module in it runs only when it is first imported, and dependencies stay outside.
 */
export async function writeBundle() {
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const entries = Object.entries(ENTRIES).map(([name, path]) => `${name}: () => require('./${path}')`);
  await build({
    stdin: { contents: `module.exports = { ${entries.join(', ')} };`, resolveDir: '.' },
    outfile: 'dist/bundle.js',
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20.19',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'bundleUrl' },
    banner: { js: "(function (module, require, bundleUrl, loaderImport) { 'use strict';" },
    footer: { js: '})' },
    external: Object.keys(dependencies),
    plugins: [nativeImport],
    logLevel: 'warning',
  });
  // esbuild leaves regular expressions as they are. All in ASCII, the script is read several times faster.
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync('dist/bundle.js', readFileSync('dist/bundle.js', 'utf8').replace(/[\x80-\uffff]/g, escaped));
  cpSync('scripts/runtime', 'dist', { recursive: true });
  chmodSync('dist/cli.js', 0o755);
  for (const [name, path] of Object.entries(PUBLIC_ENTRIES)) await writeFacade(name, path);
}
