import { type Link, paths, type Workspace, type WorkspaceFile } from '@kblint/core';
import { splitTarget } from '../link-facts.ts';
import { componentOf, coordinatesOf } from './antora.ts';
import { Attributes } from './attributes.ts';
import type { Book, Visit } from './book.ts';
import { playbookSetting } from './build-files.ts';

/** The attributes that a root document starts with. */
export function initialAttributes(root: WorkspaceFile, workspace: Workspace): Attributes {
  const attributes = new Attributes();
  const name = paths.basename(root.path);
  const suffix = paths.extension(name);
  attributes.lock('docname', name.slice(0, name.length - suffix.length));
  attributes.lock('docfilesuffix', suffix);
  if (!coordinatesOf(root)) {
    attributes.lock('docdir', paths.dirname(root.path));
    attributes.lock('docfile', root.path);
    return attributes;
  }
  attributes.set('partialsdir', 'partial$');
  attributes.set('examplesdir', 'example$');
  // Of a playbook's attributes, these count. Unless it sets them, they are as soft as Asciidoctor's own defaults.
  const ofPlaybook = ['idprefix', 'idseparator'].flatMap((key) => {
    const value = playbookSetting(workspace, root, ['asciidoc', 'attributes', key], '_@');
    return value === undefined ? [] : [[key, value] as const];
  });
  for (const [key, value] of [...ofPlaybook, ...Object.entries(componentOf(root.site).attributes)]) {
    // A trailing @ lets pages override it.
    if (typeof value === 'string' && value.endsWith('@')) attributes.set(key, value.slice(0, -1));
    else if (value === false) attributes.set(key, undefined);
    else attributes.lock(key, value === null ? undefined : String(value));
  }
  return attributes;
}

/** A link with its attribute references expanded. Their values may bring a path or a `#` along. */
export function expandLink(link: Link, attributes: Attributes, book: Book): Visit {
  const separator = link.fragment === undefined || link.fragmentStart === link.pathEnd ? '' : '#';
  const written = link.path + separator + (link.fragment ?? '');
  const { text, doubt, byDefault } = attributes.expand(written);
  const usesImagesdir = (link.kind === 'image' || link.kind === 'embed') && !coordinatesOf(book.root);
  const folder = usesImagesdir ? attributes.basisOf('imagesdir') : undefined;
  const visit: Visit = {
    book,
    link,
    path: link.path,
    fragment: link.fragment,
    imagesdir: attributes.get('imagesdir') ?? '',
    doubt: doubt ?? folder?.doubt,
    byDefault: byDefault ?? folder?.byDefault,
  };
  if (text === written) return visit;
  const [pathEnd, fragmentStart = text.length] = splitTarget(link.syntax, text);
  return { ...visit, path: text.slice(0, pathEnd), fragment: text.slice(fragmentStart) || undefined };
}
