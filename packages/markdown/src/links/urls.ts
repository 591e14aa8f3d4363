import { detached, type FileContext, type Link, paths, type Resolution, UNKNOWN, type Workspace } from '@kblint/core';
import { readSettings } from '../flavors/site.ts';
import { readFrontmatter } from '../parser/frontmatter.ts';
import { missing } from './files.ts';
import { spellLike } from './spelling.ts';

// What site generators share. A URL here is a path from the site's root, with a leading slash.

/** The folder that holds a site's pages. Where the flavor comes from the config alone, it may be the root itself. */
export function contentFolder({ site, path }: FileContext, name: string): string {
  const folder = paths.join(site.root, name);
  return site.marker || paths.isInside(folder, path) ? folder : site.root;
}

const SITE = '/\0';

/** The URL that a browser makes of a link on a page, or `undefined` if that leaves the site. */
export function followUrl(pageUrl: string, path: string): string | undefined {
  const url = paths.join(path.startsWith('/') ? SITE : SITE + pageUrl.slice(0, pageUrl.lastIndexOf('/')), path);
  return paths.isInside(SITE, url) ? url.slice(SITE.length) || '/' : undefined;
}

/** A URL without the prefix under which the site is served, or `undefined` if it lacks that. */
export function belowBase(url: string, base: string): string | undefined {
  const prefix = paths.join('/', base);
  return paths.isInside(prefix, url) ? `/${paths.relative(prefix, url)}` : undefined;
}

/** The path of a site's full address. */
export const basePathOf = (address = ''): string => address.replace(/^(?:\w+:)?\/\/[^/]*/, '');

/** Servers take `a`, `a/`, `a.html` and `a/index.html` for one another. */
export const routeKey = (url: string): string =>
  paths.join('/', url.normalize().replace(/(?:(?:^|\/)index)?\.html$/, ''));

function matterOf(workspace: Workspace, path: string) {
  const matter = readFrontmatter((workspace.readText(path) ?? '').replaceAll('\r\n', '\n'), false);
  return matter && { type: matter.type, text: detached(matter.value) };
}

function settingsOf(workspace: Workspace, path: string): Record<string, unknown> {
  const matter = workspace.view(matterOf, path);
  return matter ? readSettings(matter.type, matter.text) : {};
}

/** Front matter that can move a page, read without parsing the page, and only if it has one of the keys. */
export function routingMatter(workspace: Workspace, path: string, keys: RegExp): Record<string, unknown> {
  const matter = workspace.view(matterOf, path);
  return matter && keys.test(matter.text) ? workspace.view(settingsOf, path) : {};
}

/** The way from a page to a URL, in the link's style. A link from the root keeps the site's `base` if it has it. */
export function spellUrl(link: Link, pageUrl: string, url: string, base = '/'): string {
  const prefix = link.path.startsWith('/') && belowBase(link.path, base) !== undefined ? paths.join('/', base) : '/';
  let target = url;
  if (url.endsWith('/') && /(?:^|\/)index\.html$/.test(link.path)) target += 'index.html';
  else if (url.endsWith('.html') && !paths.extension(link.path) && !link.path.endsWith('/')) target = url.slice(0, -5);
  const hasSlash = target.endsWith('/') && (link.path.endsWith('/') || paths.extension(link.path) !== '');
  const folder = pageUrl.slice(0, pageUrl.lastIndexOf('/')) || '/';
  return spellLike(link, folder, '/', paths.join(prefix, target.slice(1)), hasSlash);
}

/** A missing file that git is told to ignore is one that the build makes. */
export const missingUnlessBuilt = (workspace: Workspace, path: string, link: Link, reason?: string): Resolution =>
  workspace.isIgnored(path) ? UNKNOWN : missing(path, link, reason);

/** A view: the ids that are written out in the templates below a folder. */
export function templateIds(workspace: Workspace, folder: string): Set<string> {
  const templates = workspace.filesUnder(folder).filter((path) => /\.(?:html|hbs|vue|liquid|[jt]sx?)$/.test(path));
  return new Set(
    templates.flatMap((path) =>
      Array.from(workspace.readText(path)?.matchAll(/\sid=["']([^"'\s]+)/g) ?? [], ([, id = '']) => id),
    ),
  );
}
