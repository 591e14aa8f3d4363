import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { paths, UserError } from '@kblint/core';
import { ioError } from '@kblint/files';
import type { Project } from '@kblint/project';
import { version } from './version.ts';

const PACKAGE_NAME = /^(@[a-z0-9][a-z0-9._-]*\/)?([a-z0-9][a-z0-9._-]*)$/;
const PREFIX = 'kblint-plugin-';

/** npm treats these names specially, so the template keeps them under others. */
const RENAMED: Record<string, string> = { _gitignore: '.gitignore', '_package.json': 'package.json' };

const KBLINT = fileURLToPath(new URL('..', import.meta.url));
const TEMPLATE = fileURLToPath(new URL('./template', import.meta.url));

/** Writes a plugin package into a new folder, and returns what to tell the user. */
export function scaffoldPlugin(project: Project, given: string): string[] {
  const [, scope = '', folder] = PACKAGE_NAME.exec(given) ?? [];
  if (!folder) throw new UserError(`"${given}" is no package name. Use lower-case letters, digits and dashes.`);
  const target = project.absolute(folder);
  if (project.tree.kindAt(project.cwd, folder) && project.tree.list(target)?.size !== 0) {
    throw new UserError(`${folder} already exists. Remove it, or choose another name.`);
  }
  const name = folder === 'kblint-plugin' && scope ? scope.slice(1, -1) : folder.replace(PREFIX, '');
  const values: Record<string, string> = {
    NAME: name,
    PACKAGE: scope || folder.startsWith(PREFIX) ? given : PREFIX + folder,
    VERSION: version(),
    // The copy that is running is the one that is certain to be at hand.
    KBLINT: JSON.stringify(`file:${paths.relative(target, project.absolute(KBLINT))}`).slice(1, -1),
  };
  try {
    for (const entry of readdirSync(TEMPLATE, { recursive: true, encoding: 'utf8' })) {
      if (statSync(join(TEMPLATE, entry)).isDirectory()) continue;
      const text = readFileSync(join(TEMPLATE, entry), 'utf8').replace(
        /__([A-Z]+)__/g,
        (all, key) => values[key] ?? all,
      );
      const path = join(target, RENAMED[entry] ?? entry);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text, { flag: 'wx' });
    }
  } catch (error) {
    throw ioError('write', folder, error);
  }
  return [`Wrote the package ${values.PACKAGE} in ${folder}. Next:`, `  cd ${folder}`, '  npm install', '  npm test'];
}
