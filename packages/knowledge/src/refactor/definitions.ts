import { closest, type Document, type Edit, type Labelled, type NodeOf, paths, type Range } from '@kblint/core';
import { structureOf } from './writing.ts';

export type Definition = NodeOf<'definition' | 'footnoteDefinition'>;

/** Footnotes and links have labels of their own. */
const keyOf = ({ type, identifier }: Labelled) => `${type.startsWith('footnote') ? '^' : '['}${identifier}`;

export const liesIn = (range: Range, { start }: Range): boolean => range.start <= start && start < range.end;

/** A view: the definition that each label leads to, which is its first. */
function definitionsByKey(document: Document): Map<string, Definition> {
  const all = [...document.nodes('definition'), ...document.nodes('footnoteDefinition')];
  return new Map(all.reverse().map((node) => [keyOf(node), node]));
}

const usesOf = (document: Document): Labelled[] => [
  ...document.nodes('linkReference'),
  ...document.nodes('imageReference'),
  ...document.nodes('footnoteReference'),
];

/** The definitions that one side of a cut through a document needs, in order. Footnotes may need others in turn. */
export function definitionsFor(document: Document, isOnSide: (node: Range) => boolean): Definition[] {
  const definitions = document.view(definitionsByKey);
  const uses = document.view(usesOf);
  const used = new Set(uses.map(keyOf));
  const needed = new Set<Definition>();
  const neededBy = new Map<Definition, Definition[]>();
  for (const use of uses) {
    const definition = definitions.get(keyOf(use));
    const footnote = closest(use, 'footnoteDefinition');
    if (!definition) continue;
    if (footnote && used.has(keyOf(footnote))) {
      const others = neededBy.get(footnote) ?? [];
      neededBy.set(footnote, others);
      others.push(definition);
    } else if (isOnSide(use)) needed.add(definition);
  }
  for (const definition of needed) for (const other of neededBy.get(definition) ?? []) needed.add(other);
  return [...needed].sort((a, b) => a.start - b.start);
}

function meaningOf(document: Document, definition: Definition): string | undefined {
  const folder = paths.dirname(document.path);
  if (definition.type === 'definition') {
    const { url, title } = definition;
    const isAbsolute = /^(?:[a-z][\w+.-]*:|\/)/i.test(url);
    return `${isAbsolute ? url : url.startsWith('#') ? document.path + url : paths.join(folder, url)} ${title}`;
  }
  const source = document.slice(definition);
  // Brackets after the label's own may be links, which mean something else in each file.
  return source.includes('[', 1) ? undefined : source;
}

/** Makes definitions fit into another document: those that it has already are spare, and namesakes get new labels. */
export function reconcile(document: Document, arriving: readonly Definition[], host: Document) {
  const theirs = host.view(definitionsByKey);
  const taken = new Set([...theirs.keys(), ...document.view(definitionsByKey).keys()]);
  const spare = new Set<Definition>();
  const labels = new Map<string, string>();
  for (const definition of arriving) {
    const key = keyOf(definition);
    const namesake = theirs.get(key);
    const meaning = meaningOf(document, definition);
    if (!namesake) continue;
    if (meaning !== undefined && meaning === meaningOf(host, namesake)) spare.add(definition);
    else {
      let count = 1;
      while (taken.has(`${key}-${count}`)) count++;
      taken.add(`${key}-${count}`);
      labels.set(key, `${definition.identifier}-${count}`);
    }
  }
  const edits = [...arriving, ...document.view(usesOf)].flatMap((node): Edit | [] => {
    const label = labels.get(keyOf(node));
    return (label && structureOf(document).relabel?.(document, node, label)) || [];
  });
  return { spare, edits };
}
