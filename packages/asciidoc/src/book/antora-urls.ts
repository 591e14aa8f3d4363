import { paths, percentDecode, type Workspace } from '@kblint/core';
import { type Coordinates, coordinatesOf, type Family, locateResource } from './antora.ts';

// Antora leaves the target of a `link:` macro to the browser. These URLs start at the top of a component's version.

const FOLDERS: Readonly<Partial<Record<Family, string>>> = { page: '', image: '_images/', attachment: '_attachments/' };

/** Returns the URL of a file, if it is published. Under the style `indexify`, `a.adoc` is at `a/`. */
export function urlOf(place: Coordinates | undefined, style = 'default'): string | undefined {
  const folder = place?.family && FOLDERS[place.family];
  if (!place || folder === undefined) return undefined;
  const url = `/${place.module === 'ROOT' ? '' : `${place.module}/`}${folder}${place.relative}`;
  return style === 'indexify' ? url.replace(/(?:\/index)?\.adoc$/, '/') : url.replace(/\.adoc$/, '.html');
}

const folderOf = (url: string) => url.slice(0, url.lastIndexOf('/') + 1);

/** Returns the resource ids that may be published at a path within a module. */
function idsAt(path: string, style: string): string[] {
  const [, family, name] = /^_(image|attachment)s\/(.+)/.exec(path) ?? [];
  if (family) return [`${family}$${name}`];
  const isFolder = /(?:^|\/)(?:index\.html)?$/.test(path);
  const stem = path.replace(/(?:^|\/)(?:index\.html)?$|\.html$/, '');
  const isFile = !isFolder && path.endsWith('.html');
  // No page is published at such a URL, and no page has this id.
  if (isFile && style === 'indexify') return [path];
  const isPage = stem !== '' && (style === 'indexify' || !isFolder);
  return [...(isPage ? [`${stem}.adoc`] : []), ...(isFile ? [] : [`${stem}/index.adoc`])];
}

/**
 * Returns the files that a relative URL on a page may lead to, the likeliest first. Returns nothing if it leaves the
 * component, or enters a folder at its top that other sources may supply.
 */
export function filesAt(written: string, page: Coordinates, style: string, workspace: Workspace): string[] | undefined {
  // No file of a component has this name, so it stays in front only if the URL stays inside.
  const top = '/$';
  const url = paths.join(top + folderOf(urlOf(page, style) ?? '/'), percentDecode(written));
  if (!paths.isInside(top, url)) return undefined;
  const path = (url + (/(?:^|\/)\.{0,2}$/.test(written) ? '/' : '')).replace(/\/+$/, '/').slice(top.length + 1);
  const [first = '', ...others] = path.split('/');
  const has = (folder: string) => workspace.kind(paths.join(page.site.root, `modules/${folder}`)) === 'folder';
  const within = (module: string, rest: string) =>
    idsAt(rest, style).flatMap((id) => locateResource(`${module}:${id}`, page, 'page', workspace).path ?? []);
  const files = [
    ...(first !== 'ROOT' && first && has(first) ? within(first, others.join('/')) : []),
    ...within('ROOT', path),
  ];
  const isOwn =
    others.join('') === '' || /^_(?:images|attachments)$/.test(first) || has(first) || has(`ROOT/pages/${first}`);
  // The assembler writes a PDF into `_exports`.
  return isOwn && !path.includes('_exports/') ? files : undefined;
}

/** Returns the relative URL from a page to a file, if both are published. */
export function spellUrl(target: string, page: Coordinates, style: string): string | undefined {
  const [from, to] = [urlOf(page, style), urlOf(coordinatesOf({ site: page.site, path: target }), style)];
  return (
    from &&
    to &&
    (paths.relative(paths.join(folderOf(from), '.'), paths.join(to, '.')) || '.') + (to.endsWith('/') ? '/' : '')
  );
}
