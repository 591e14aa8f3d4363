import {
  type Link,
  paths,
  percentDecode,
  quote,
  type Resolution,
  unchecked,
  type Workspace,
  type WorkspaceFile,
} from '@kblint/core';
import { EXTENSIONS } from '../files.ts';
import { isUrl } from '../link-facts.ts';
import { type Coordinates, coordinatesOf, type Located, locateResource, pagesByAlias } from './antora.ts';
import { filesAt } from './antora-urls.ts';
import { hasReference } from './attributes.ts';
import type { Visit } from './book.ts';
import { urlStylesOf } from './build-files.ts';
import { builtResource } from './built-resources.ts';

/** What a build makes. A `link:` to such a file is not expected to have one in the sources. */
const OUTPUTS = new Set(['', '.html', '.htm', '.pdf', '.epub', '.zip', '.jar']);

const isAbsolute = (path: string) => /^(?:\/|[a-z]:[/\\])/i.test(path);
const from = (folder: string, path: string) => (isAbsolute(path) ? paths.join(path, '.') : paths.join(folder, path));

const OUTSIDE = unchecked('it lies outside the project');

/** The first of the paths that exists. Nothing is said about what lies outside the project. */
function firstOf(candidates: readonly string[], { root }: WorkspaceFile, workspace: Workspace): Resolution {
  const inside = candidates.filter((path) => paths.isInside(root, path));
  const found = inside.find((path) => workspace.kind(path));
  if (found) return { status: 'found', path: found };
  return inside[0] && inside[0] === candidates[0] ? { status: 'missing-file', path: inside[0] } : OUTSIDE;
}

export const isResourceId = (path: string): boolean => !isAbsolute(path) && /[$:@]/.test(path);

/** The folder that a link's path starts from, outside Antora. */
export function baseFolder({ kind }: Link, file: string, bookRoot: string, imagesdir: string): string {
  if (kind === 'include') return paths.dirname(file);
  const folder = paths.dirname(bookRoot);
  return kind === 'link' || imagesdir === '' ? folder : from(folder, imagesdir);
}

/** A cross reference may leave out the extension, and a `link:` may name the page that a document becomes. */
function spellings({ syntax }: Link, path: string): string[] {
  const extension = paths.extension(path);
  const sources = (stem: string) => EXTENSIONS.map((each) => stem + each);
  if (syntax === 'include') return [path];
  if (syntax === 'shorthand' && !EXTENSIONS.includes(extension)) return [...sources(path), path];
  if (syntax === 'xref' && extension === '') return sources(path);
  return [path, percentDecode(path), ...(extension === '.html' ? sources(path.slice(0, -extension.length)) : [])];
}

function resourcesById({ link, path }: Visit, page: Coordinates, file: WorkspaceFile, workspace: Workspace) {
  const family = link.kind === 'image' || link.kind === 'embed' ? 'image' : 'page';
  const contexts = link.kind === 'include' ? [coordinatesOf(file) ?? page, page] : [page];
  // An id is no URL, so nothing in it is decoded, and `a.html` does not stand for `a.adoc`.
  const ids = link.kind === 'link' && paths.extension(path) === '' ? [`${path}.adoc`] : [path];
  if (link.syntax === 'shorthand' && !EXTENSIONS.includes(paths.extension(path))) ids.unshift(`${path}.adoc`);
  return contexts.flatMap((context) => ids.map((id) => locateResource(id, context, family, workspace)));
}

function resourcesAtUrl({ path, book }: Visit, page: Coordinates, workspace: Workspace): Located[] {
  if (page.family !== 'page') return [{ elsewhere: 'the file has no URL of its own to start from' }];
  const readings = urlStylesOf(workspace, book.root).map((style) => filesAt(path, page, style, workspace));
  const doubts = readings.includes(undefined) ? [{ elsewhere: 'it leads out of the component' }] : [];
  return [...doubts, ...readings.flatMap((files = []) => files.map((each) => ({ path: each })))];
}

/** Finds the page that a link names in the form of the other macro. */
function wrongForm({ link }: Visit, expected: string, workspace: Workspace) {
  const meant = expected.replace(/\.(?:adoc\.adoc|html)$/, '.adoc');
  const reason = link.syntax === 'link' ? 'link: takes the URL of a page' : 'xref: takes the name of a source file';
  return workspace.kind(meant) === 'file' ? { meant, reason } : undefined;
}

function locateInComponent(visit: Visit, file: WorkspaceFile, workspace: Workspace): Resolution | undefined {
  const { link, path, book } = visit;
  const page = coordinatesOf(book.root);
  if (!page || (link.kind === 'include' && !isResourceId(path))) return undefined;
  const candidates =
    link.syntax === 'link' ? resourcesAtUrl(visit, page, workspace) : resourcesById(visit, page, file, workspace);
  const files = candidates.flatMap((each) => each.path ?? []);
  const found = files.find((each) => workspace.kind(each) === 'file');
  if (found) return { status: 'found', path: found };
  const { elsewhere, path: expected } = candidates[0] ?? { elsewhere: 'it leads out of the component' };
  if (expected === undefined) return unchecked(elsewhere);
  const aliases = link.kind === 'link' ? workspace.view(pagesByAlias, page.site.root) : undefined;
  const aliased = files.map((each) => aliases?.get(each)).find(Boolean);
  if (aliased) return { status: 'found', path: aliased };
  return (
    builtResource(expected, book.root, workspace) ?? {
      status: 'missing-file',
      path: expected,
      ...wrongForm(visit, expected, workspace),
    }
  );
}

function locateAsWritten(visit: Visit, file: WorkspaceFile, workspace: Workspace): Resolution {
  const { link, path, imagesdir, doubt = 'the build may set an attribute in its path' } = visit;
  const isMedia = link.kind === 'image' || link.kind === 'embed';
  if (isUrl(path)) return unchecked('an attribute makes it a web address');
  if (hasReference(path)) return unchecked(doubt);
  // In a resource id, a slash at the start means nothing.
  const isId = link.syntax !== 'link' && coordinatesOf(visit.book.root) !== undefined;
  if (link.kind !== 'include' && !isId && isAbsolute(path) && !paths.isInside(file.root, path))
    return unchecked('it starts from the root of the published site');
  const resource = locateInComponent(visit, file, workspace);
  if (resource) return resource;
  if (isMedia && isUrl(imagesdir)) return unchecked('imagesdir is a web address');
  if (isMedia && hasReference(imagesdir)) return unchecked(doubt);
  const folders = [baseFolder(link, file.path, visit.book.root.path, imagesdir)];
  // On a code host, each file is a page of its own.
  if (link.syntax === 'link') folders.push(paths.dirname(file.path));
  const candidates = folders.flatMap((folder) => spellings(link, path).map((each) => from(folder, each)));
  const located = firstOf(candidates, file, workspace);
  const isOutput =
    link.syntax === 'link'
      ? OUTPUTS.has(paths.extension(path))
      : paths.extension(path) === '.html' && link.kind === 'link';
  return located.status === 'missing-file' && isOutput ? unchecked('the build may write it') : located;
}

/** The folder that the attributes in a link's path lead to, given the path that the whole leads to. */
function folderOfAttributes({ path: written }: Link, path: string): string {
  const rest = written.slice(written.lastIndexOf('}') + 1).replace(/^\/+/, '');
  return paths.dirname(rest !== '' && path.endsWith(rest) ? `${path.slice(0, -rest.length)}x` : path);
}

/** The file that a link in `file` names, at one place in a book. */
export function locate(visit: Visit, file: WorkspaceFile, workspace: Workspace): Resolution {
  const located = locateAsWritten(visit, file, workspace);
  if (located.status !== 'missing-file') return located;
  const { link, byDefault } = visit;
  if (byDefault && !workspace.kind(folderOfAttributes(link, located.path)))
    return unchecked(`the default of ${quote(byDefault)} names a folder that only the build may have`);
  const isOutput = link.kind === 'include' && workspace.isIgnored(located.path);
  return isOutput ? unchecked('its path is ignored, so the build may write it') : located;
}
