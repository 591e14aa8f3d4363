// npm runs `prepare` on any folder that it links or packs. An installed kblint is such a folder, and is built already.
import { existsSync } from 'node:fs';

if (existsSync(new URL('./build.js', import.meta.url))) {
  process.argv.push('--types');
  await import('./build.js');
}
