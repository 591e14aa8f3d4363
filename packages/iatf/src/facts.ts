import { type Anchor, byPosition, type Document, type Facts, type Identifier, type Link } from '@kblint/core';
import { markdown } from '@kblint/markdown';
import { isBalanced, type Layout, layoutOf } from './layout.ts';
import { trim } from './lines.ts';
import { type Reference, referencesOf } from './references.ts';

export const REFERENCE_SYNTAX = 'section-reference';

/** Of the explicit anchors, only those of sections have a depth. */
export const isSectionAnchor = ({ kind, depth }: Anchor): boolean => kind === 'explicit' && depth !== undefined;

function titleOf({ lines, indexMarkers, bodyStart }: Layout): string | undefined {
  const field = lines.slice(0, indexMarkers[0]?.number ?? bodyStart).find(({ text }) => text.startsWith('@title:'));
  return field && (trim(field.text.slice('@title:'.length)) || undefined);
}

function linkOf(document: Document, reference: Reference, optional: boolean): Link {
  const fragmentStart = reference.start + '{@'.length;
  return {
    ...document.place(reference),
    kind: 'link',
    syntax: REFERENCE_SYNTAX,
    path: '',
    pathStart: fragmentStart,
    pathEnd: fragmentStart,
    fragment: reference.id,
    fragmentStart,
    fragmentEnd: reference.end - 1,
    ...(optional && { optional }),
  };
}

/** The facts of the Markdown in the sections, and those of the sections themselves. */
export function iatfFacts(document: Document): Partial<Facts> {
  const layout = layoutOf(document);
  const body = markdown.facts?.(document) ?? {};
  const tagOf = (id: string, start: number) => document.place({ start, end: start + `{#${id}}`.length });
  const anchors = layout.sections.map(
    ({ id, title, depth, open }): Anchor => ({
      ...tagOf(id, open.start),
      id,
      kind: 'explicit',
      title: title || id,
      depth,
    }),
  );
  const ids = layout.allSections.map(
    ({ id, open }): Identifier => ({ ...tagOf(id, open.start), id, scope: 'file', kind: 'section id' }),
  );
  const isUnbalanced = !isBalanced(layout);
  const references = referencesOf(document).map((reference) => linkOf(document, reference, isUnbalanced));
  return {
    ...body,
    title: titleOf(layout) ?? body.title,
    anchors: anchors.concat(body.anchors ?? []),
    links: references.concat(body.links ?? []).sort(byPosition),
    ids: ids.concat(body.ids ?? []),
  };
}
