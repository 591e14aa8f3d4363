// Bundles the workspaces into dist/. With --types, also writes the declarations that the package ships.
import { createHash } from 'node:crypto';
import { chmodSync, copyFileSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { writeTypes } from './write-types.js';
import { writeValidators } from './write-validators.js';

process.chdir(join(import.meta.dirname, '..'));
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

function copyPages() {
  mkdirSync('dist/pages');
  for (const folder of ['packages/formatters/src', 'rules']) {
    for (const name of readdirSync(folder, { recursive: true })) {
      if (name.endsWith('.md')) copyFileSync(join(folder, name), join('dist/pages', basename(name)));
    }
  }
}

/** The cache is valid only for the code that wrote it. */
function writeBuildId() {
  const hash = createHash('sha256').update(readFileSync('package.json'));
  for (const name of readdirSync('dist').sort())
    if (/\.c?js$/.test(name)) hash.update(readFileSync(join('dist', name)));
  writeFileSync('dist/build-id', hash.digest('hex').slice(0, 16));
}

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: {
    cli: 'packages/cli/src/cli.ts',
    index: 'packages/project/src/public.ts',
    markdown: 'packages/project/src/public-markdown.ts',
    remark: 'packages/project/src/public-remark.ts',
    testing: 'packages/project/src/public-testing.ts',
    worker: 'packages/project/src/worker.ts',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  external: Object.keys(dependencies),
  logLevel: 'warning',
});
chmodSync('dist/cli.js', 0o755);
writeBuildId();
copyPages();
cpSync('packages/cli/template', 'dist/template', { recursive: true });
await writeValidators();
if (process.argv.includes('--types')) writeTypes();
