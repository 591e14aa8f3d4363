import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { lint } from '@kblint/api';
import { Project } from '@kblint/project';
import { applyPlan } from '@kblint/refactor';
import { findings, folder } from './index.ts';

/** Every file below a folder, as `{ path: text }`. */
export const contents = (root, encoding = 'utf8') =>
  Object.fromEntries(
    readdirSync(root, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => join(parentPath, name))
      .map((path) => [relative(root, path).replaceAll('\\', '/'), readFileSync(path, encoding)]),
  );

/** A temporary knowledge base. `run(planRename, 'a.md', 'b.md')` plans and applies, and gives all files afterwards. */
export function base(files) {
  const root = folder(files);
  const plan = (operation, ...args) => operation(new Project({ cwd: root }), ...args);
  return {
    root,
    plan,
    files: () => contents(root),
    findings: async () => findings(await lint('.', { cwd: root })),
    async run(operation, ...args) {
      applyPlan(new Project({ cwd: root }), await plan(operation, ...args));
      return contents(root);
    },
  };
}
