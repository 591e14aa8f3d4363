import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** Where the build has put the page of a built-in rule or formatter. */
export function builtInPagePath(name: string): string | undefined {
  // A plugin's rule is called `plugin/rule`, which no file can be.
  if (/[/\\]/.test(name)) return undefined;
  const path = fileURLToPath(new URL(`./pages/${encodeURIComponent(name)}.md`, import.meta.url));
  return existsSync(path) ? path : undefined;
}

export function builtInPage(name: string): string | undefined {
  const path = builtInPagePath(name);
  return path && readFileSync(path, 'utf8');
}
