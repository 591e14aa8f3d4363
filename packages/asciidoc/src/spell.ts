import { type Anchor, type FileContext, type Link, paths, type Workspace } from '@kblint/core';
import { coordinatesOf, spellResource } from './book/antora.ts';
import { hasReference } from './book/attributes.ts';
import type { Visit } from './book/book.ts';
import { baseFolder, isAsciidoc, isResourceId } from './book/locate.ts';
import { generateId } from './ids.ts';
import { visitsOf } from './resolve.ts';

/** `undefined` for a file that is about to be moved or made, and so has no facts under this path. */
function firstVisit(link: Link, from: FileContext, workspace: Workspace): Visit | undefined {
  const file = workspace.file(from.path);
  return file && visitsOf(link, file, workspace)[0];
}

/** Leaves out or changes the extension as the link did. */
function withExtensionOf({ syntax, path }: Link, spelled: string): string {
  if (!isAsciidoc(spelled) || isAsciidoc(path) || syntax === 'include' || path === '') return spelled;
  const stem = spelled.slice(0, spelled.lastIndexOf('.'));
  if (paths.extension(path) === '.html') return `${stem}.html`;
  return syntax === 'link' || hasReference(paths.basename(path)) || paths.extension(stem) ? spelled : stem;
}

/** Keeps the folders that the link wrote with attributes, if the new path still starts with them. */
function withAttributesOf(link: Link, visit: Visit | undefined, spelled: string): string {
  const written = link.path.slice(0, link.path.lastIndexOf('}') + 1);
  const rest = link.path.slice(written.length);
  if (!visit || written === '' || !rest.startsWith('/') || !visit.path.endsWith(rest)) return spelled;
  const folder = visit.path.slice(0, -rest.length);
  return spelled.startsWith(`${folder}/`) ? written + spelled.slice(folder.length) : spelled;
}

export function spellPath(link: Link, from: FileContext, target: string, workspace: Workspace): string | undefined {
  const visit = firstVisit(link, from, workspace);
  // An id alone reaches all of its book.
  if (link.path === '' && (target === from.path || visit?.book.chapters.has(target))) return '';
  const isInclude = link.kind === 'include';
  const place = (!isInclude && visit && coordinatesOf(visit.book.root)) || coordinatesOf(from);
  const path = visit?.path ?? link.path;
  let spelled: string | undefined;
  if (place && (!isInclude || isResourceId(path))) {
    spelled = spellResource(target, path, place, link.kind === 'link' || isInclude ? 'page' : 'image');
  } else {
    const relative = paths.relative(visit ? baseFolder(link, from.path, visit) : paths.dirname(from.path), target);
    spelled = path.startsWith('./') && !relative.startsWith('../') ? `./${relative}` : relative;
  }
  if (spelled === undefined || spelled.includes('[')) return undefined;
  spelled = withAttributesOf(link, visit, withExtensionOf(link, spelled));
  if (link.syntax === 'link') spelled = spelled.replaceAll(' ', '%20');
  return link.fragmentStart === link.pathStart ? `${spelled}#` : spelled;
}

export function spellFragment(link: Link, anchor: Anchor, from: FileContext, workspace?: Workspace): string {
  const visit = workspace && firstVisit(link, from, workspace);
  const name = visit?.fragment ?? link.fragment ?? '';
  const old = visit?.book.findReference(name);
  const namesTitle = old ? old.id !== name && visit?.book.titles.get(name) === old : name.includes(' ');
  if (
    namesTitle &&
    link.path === '' &&
    /^[\p{L}\p{N}][^,>[#]*$/u.test(anchor.title ?? '') &&
    /[ \p{Lu}]/u.test(anchor.title ?? '')
  ) {
    return anchor.title as string;
  }
  // The anchor's own file may not know the prefix and separator of the book.
  if (!anchor.title || !anchor.id.startsWith('_') || name.startsWith('_')) return anchor.id;
  const words = anchor.id.replaceAll('_', ' ').trim();
  if (old?.style && old.id === name) return generateId(words, old.style);
  const isRestyled = old ? old.style !== undefined : from.site.flavor === 'antora' && workspace !== undefined;
  return isRestyled ? generateId(words, { prefix: '', separator: name.includes('_') ? '_' : '-' }) : anchor.id;
}
