import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative } from 'node:path';

const OUT = 'dist/types';

function workspaceEntry(specifier) {
  const [name, part = ''] = specifier.split('/');
  return join(OUT, ['rules', 'presets'].includes(name) ? name : `packages/${name}/src`, part, 'index.js');
}

/** Emits declarations, and points their imports at each other: the workspaces are not published. */
export function writeTypes() {
  const tsc = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin/tsc');
  execFileSync(process.execPath, [tsc, '--project', 'tsconfig.types.json'], { stdio: 'inherit' });
  for (const name of readdirSync(OUT, { recursive: true }).filter((each) => each.endsWith('.d.ts'))) {
    const path = join(OUT, name);
    const local = (_, workspace) => `'./${relative(dirname(path), workspaceEntry(workspace)).replaceAll('\\', '/')}'`;
    const text = readFileSync(path, 'utf8');
    writeFileSync(
      path,
      text.replace(/['"]@kblint\/([\w/]+)['"]/g, local).replace(/(['"]\.[^'"]*)\.ts(['"])/g, '$1.js$2'),
    );
  }
}
