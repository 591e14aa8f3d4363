import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');

// npm runs `prepare` on any folder that it links or packs. An installed kblint is such a folder, and is built already.
if (existsSync(join(root, 'scripts/build.js'))) {
  // For a global install from git, npm leaves the clone without the tools that build it.
  if (!existsSync(join(root, 'node_modules/esbuild'))) {
    if (process.env.npm_config_global === 'true' && process.env.npm_config_install_links !== 'true') {
      console.error('npm would link kblint to a temporary clone. Run the same command with --install-links.');
      process.exit(1);
    }
    const flags = '--ignore-scripts --include=dev --include=optional --global=false --location=project';
    execSync(`npm ci ${flags} --prefix .`, { cwd: root, stdio: ['ignore', 2, 2] });
  }
  process.argv.push('--types');
  await import('./build.js');
}
