import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

export const ROOT = join(import.meta.dirname, '../..');
export const CLI = join(ROOT, 'dist/cli.js');

export function writeFiles(root, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
}

/** A temporary folder that holds `{ path: content }`, and goes when the test ends. */
export function folder(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'kblint-test-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  writeFiles(root, files);
  return root;
}

export const read = (root, name) => readFileSync(join(root, name), 'utf8');

/** Runs the built command line. */
export const kblint = (cwd, args = [], { cli = CLI, ...options } = {}) =>
  spawnSync(process.execPath, [cli, ...args], { cwd, encoding: 'utf8', maxBuffer: 2 ** 28, ...options });

/** A report's diagnostics as `path:line rule`. */
export const findings = ({ files }) =>
  files.flatMap(({ path, diagnostics }) => diagnostics.map(({ line, rule }) => `${path}:${line} ${rule}`));
