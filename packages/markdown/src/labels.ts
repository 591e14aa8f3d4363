import {
  appendTo,
  type Document,
  type Edit,
  type Labelled,
  type Node,
  nodesOf,
  type Renaming,
  replacing,
} from '@kblint/core';
import { labelEnd } from './facts/destination.ts';
import { identifierOf } from './parser/shared.ts';

export function relabel({ text }: Document, node: Labelled, label: string): Edit {
  const { start, end } = node;
  if (node.type === 'definition') return { start: start + 1, end: labelEnd(text, node), text: label };
  if (!('referenceType' in node)) return { start: start + '[^'.length, end: text.indexOf(']', start), text: label };
  const from = node.referenceType === 'shortcut' ? end : text.lastIndexOf('[', end - 1);
  return { start: from, end, text: `[${label}]` };
}

/** `folder/note#heading|alias`, with the note's name and the heading's text renewed where they were the old ones. */
function renamed(label: string, { from, to }: Renaming): string {
  const [, folder = '', note = '', extension = '', heading, alias = ''] =
    /^((?:[^#|/]*\/)*)([^#|\\]*?)(\.md)?(?:#([^|\\]*))?(\\?\|.*)?$/s.exec(label) ?? [];
  const newNote = note.toLowerCase() === from.note.toLowerCase() && from.note !== to.note ? to.note : note;
  const newHeading = heading === from.heading ? (to.heading ?? heading) : heading;
  if ((newNote === note && newHeading === heading) || /[[\]|#]/.test(newNote + (newHeading ?? ''))) return label;
  return `${folder}${newNote}${extension}${newHeading === undefined ? '' : `#${newHeading}`}${alias}`;
}

/** A wiki link that has a definition works whatever it says, but says the name of its note all the same. */
export function renameWikiLabels(document: Document, renamings: readonly Renaming[]): Edit[] {
  const definitions = new Map(document.nodes('definition').map((node) => [node.start, node]));
  const taken = new Set(Array.from(definitions.values(), ({ identifier }) => identifier));
  const uses = new Map<string, Node[]>();
  for (const use of nodesOf(document, 'linkReference', 'imageReference')) appendTo(uses, use.identifier, use);
  /** A link to a section has been rewritten by itself, and has left its definition behind. */
  function catchUp(renaming: Renaming): Edit[] {
    const identifier = identifierOf(document.slice(renaming.link).replace(/^!?\[\[|\]\]$/g, ''));
    if (taken.has(identifier)) return [];
    taken.add(identifier);
    return [...definitions.values()].flatMap((definition) => {
      const label = renamed(document.text.slice(definition.start + 1, labelEnd(document.text, definition)), renaming);
      const isItsOwn = !uses.has(definition.identifier) && identifierOf(label) === identifier;
      return isItsOwn ? relabel(document, definition, label) : [];
    });
  }
  return renamings.flatMap((renaming) => {
    if (renaming.link.syntax === 'wiki') return catchUp(renaming);
    const definition = definitions.get(renaming.link.start);
    const links = (definition && uses.get(definition.identifier)) ?? [];
    if (!definition || links.length === 0 || links.some(({ parent }) => parent?.type !== 'wikiLink')) return [];
    const ranges = [
      { start: definition.start + 1, end: labelEnd(document.text, definition) },
      ...links.map(({ start, end }) => ({ start: start + 1, end: end - 1 })),
    ];
    const edits = ranges.map((range) => replacing(range, renamed(document.slice(range), renaming)));
    const identifier = identifierOf(edits[0]?.text ?? '');
    if (taken.has(identifier)) return [];
    taken.add(identifier);
    return edits;
  });
}
