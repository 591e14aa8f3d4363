import { type Anchor, type FileContext, type Link, paths, type Workspace } from '@kblint/core';
import { coordinatesOf, spellResource } from './book/antora.ts';
import { filesAt, spellUrl } from './book/antora-urls.ts';
import { hasReference } from './book/attributes.ts';
import type { Visit } from './book/book.ts';
import { urlStylesOf } from './book/build-files.ts';
import { baseFolder, isResourceId } from './book/locate.ts';
import { asciidocFiles, isAsciidoc } from './files.ts';
import { generateId } from './ids.ts';
import { visitsOf } from './resolve.ts';

const ownersOfLinks = (workspace: Workspace, root: string) =>
  new Map(asciidocFiles(workspace, root).flatMap((file) => file.facts.links.map((link) => [link, file] as const)));

/** The link's first place in a book, and that book's root. `from` may be where the link's file is about to move. */
function placeOf(link: Link, from: FileContext, workspace: Workspace): { visit?: Visit; root: FileContext } {
  const owner = workspace.view(ownersOfLinks, from.root).get(link) ?? workspace.file(from.path);
  const [visit] = owner ? visitsOf(link, owner, workspace) : [];
  return { visit, root: !visit || visit.book.root.path === owner?.path ? from : visit.book.root };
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

/** Returns the style of URLs in a component. Where no playbook settles it, that is the one under which the link works. */
function urlStyleOf(visit: Visit | undefined, root: FileContext, workspace: Workspace): string {
  const styles = urlStylesOf(workspace, root);
  const page = visit && coordinatesOf(visit.book.root);
  const works = (style: string) =>
    page && filesAt(visit.path, page, style, workspace)?.some((path) => workspace.kind(path));
  return styles.find(works) ?? styles[0];
}

export function spellPath(link: Link, from: FileContext, target: string, workspace: Workspace): string | undefined {
  const { visit, root } = placeOf(link, from, workspace);
  // An id alone reaches all of its book.
  if (link.path === '' && (target === from.path || visit?.book.chapters.has(target))) return '';
  const isInclude = link.kind === 'include';
  const place = coordinatesOf(isInclude ? from : root);
  const path = visit?.path ?? link.path;
  if (place && link.syntax === 'link')
    return spellUrl(target, place, urlStyleOf(visit, root, workspace))?.replaceAll(' ', '%20');
  let spelled: string | undefined;
  if (place && (!isInclude || isResourceId(path))) {
    spelled = spellResource(target, path, place, link.kind === 'link' || isInclude ? 'page' : 'image');
  } else {
    const relative = paths.relative(baseFolder(link, from.path, root.path, visit?.imagesdir ?? ''), target);
    spelled = path.startsWith('./') && !relative.startsWith('../') ? `./${relative}` : relative;
  }
  if (spelled === undefined || spelled.includes('[')) return undefined;
  // A resource id names the source file, and never the page that is made of it.
  const namesOutput = place && paths.extension(link.path) === '.html';
  spelled = withAttributesOf(link, visit, namesOutput ? spelled : withExtensionOf(link, spelled));
  if (link.syntax === 'link') spelled = spelled.replaceAll(' ', '%20');
  return link.fragmentStart === link.pathStart ? `${spelled}#` : spelled;
}

/** A title can stand for an id if it has a space or a capital, and nothing that would end the reference. */
const servesAsId = (title: string) => /^[\p{L}\p{N}][^,>[#]*$/u.test(title) && /[ \p{Lu}]/u.test(title);

export function spellFragment(link: Link, { id, title }: Anchor, from: FileContext, workspace?: Workspace): string {
  const visit = workspace && placeOf(link, from, workspace).visit;
  const name = visit?.fragment ?? link.fragment ?? '';
  const old = visit?.book.findReference(name);
  const namesTitle = old ? old.id !== name && visit?.book.titles.get(name) === old : name.includes(' ');
  if (title && namesTitle && link.path === '' && servesAsId(title)) return title;
  if (!title || !id.startsWith('_')) return id;
  // A generated id depends on the prefix and separator of the book, which the anchor's own file may not know.
  const words = id.replaceAll('_', ' ').trim();
  if (old?.style && old.id === name) return generateId(words, old.style);
  const file = workspace?.file(from.path);
  const works = file && workspace?.resolve(link, file).status === 'found';
  return works && !name.startsWith('_')
    ? generateId(words, { prefix: '', separator: name.includes('_') ? '_' : '-' })
    : id;
}
