import type { FileContext, Workspace } from '@kblint/core';
import { urlRewriter } from '../kit/permalinks.ts';
import { Files } from '../site/site-files.ts';
import { publisherOf } from './reader.ts';
import { deployedRedirects } from './redirects.ts';
import { urlsOf } from './routes.ts';
import { basePathOf, routeKey } from './urls.ts';

/** Returns a page's URL from the top of its site, and the address or path of that site, as far as its host says. */
export function publishedAt(file: FileContext, workspace: Workspace): { url?: string; address?: string } {
  const site = publisherOf(file);
  if (!site || site.description.syntax.generated === false) return {};
  const { address = '', base } = site.description;
  const origin = /^https?:\/\/[^/]+/.exec(address)?.[0] ?? '';
  return { url: urlsOf(workspace, site, file.path)[0], address: origin + basePathOf(base ?? address) };
}

/** Returns where the hosting files in some folders send a path on to, which is empty if only the service knows. */
export function hostedRedirects(
  workspace: Workspace,
  folders: readonly string[],
): (path: string) => string | undefined {
  const rules = folders
    .flatMap((folder) => deployedRedirects(new Files(workspace, folder), ['.']))
    // One that catches every URL is there for what is missing, and mends no link.
    .filter(({ from }) => /^\/[\w.-]/.test(from))
    .map(({ from, to = '' }) => urlRewriter(routeKey(from), to));
  return (path) => rules.map((rule) => rule(routeKey(path))).find((to) => to !== undefined);
}
