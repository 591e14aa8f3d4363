import {
  appendTo,
  byPosition,
  closest,
  type Document,
  type Edit,
  type Labelled,
  type NodeOf,
  paths,
  type Range,
} from '@kblint/core';
import { structureOf } from './writing.ts';

export type Definition = NodeOf<'definition' | 'footnoteDefinition'>;

/** Footnotes and links have labels of their own. */
const keyOf = ({ type, identifier }: Labelled) => `${type.startsWith('footnote') ? '^' : '['}${identifier}`;

/** Returns all definitions, in order. `document.view` caches them. */
export const allDefinitions = (document: Document): Definition[] =>
  [...document.nodes('definition'), ...document.nodes('footnoteDefinition')].sort(byPosition);

/** Returns the definition that each label leads to, which is its first. */
function definitionsByKey(document: Document): Map<string, Definition> {
  const lastFirst = document.view(allDefinitions).toReversed();
  return new Map(lastFirst.map((node) => [keyOf(node), node]));
}

const usesOf = (document: Document): Labelled[] => [
  ...document.nodes('linkReference'),
  ...document.nodes('imageReference'),
  ...document.nodes('footnoteReference'),
];

/** This is a use of a definition. */
export type DefinitionUse = Range & { definition: Definition };

/** Returns what the text needs, in order, and what each footnote that is in use needs in turn. */
function definitionUsesOf(document: Document) {
  const definitions = document.view(definitionsByKey);
  const uses = document.view(usesOf).toSorted(byPosition);
  const used = new Set(uses.map(keyOf));
  const ofText: DefinitionUse[] = [];
  const ofFootnote = new Map<Definition, Definition[]>();
  for (const use of uses) {
    const definition = definitions.get(keyOf(use));
    const footnote = closest(use, 'footnoteDefinition');
    if (!definition) continue;
    if (footnote && used.has(keyOf(footnote))) appendTo(ofFootnote, footnote, definition);
    else ofText.push({ start: use.start, end: use.end, definition });
  }
  return { ofText, ofFootnote };
}

/** Returns the definitions, in order, that the chosen uses need. */
export function definitionsFor(
  document: Document,
  choose: (uses: readonly DefinitionUse[]) => readonly DefinitionUse[],
): Definition[] {
  const { ofText, ofFootnote } = document.view(definitionUsesOf);
  const needed = new Set(choose(ofText).map(({ definition }) => definition));
  for (const definition of needed) for (const other of ofFootnote.get(definition) ?? []) needed.add(other);
  return [...needed].sort(byPosition);
}

/** This matches the start of `https://a.org` or `/guide`. */
const ABSOLUTE_URL = /^(?:[a-z][\w+.-]*:|\/)/i;

function meaningOf(document: Document, definition: Definition): string | undefined {
  const folder = paths.dirname(document.path);
  if (definition.type === 'definition') {
    const { url, title } = definition;
    return `${ABSOLUTE_URL.test(url) ? url : url.startsWith('#') ? document.path + url : paths.join(folder, url)} ${title}`;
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
