import { closest, type Document, defineFormatter, type Node } from '@kblint/core';
import { type Emphasis, restyleEmphasis } from '@kblint/markdown';

const MARKS = { asterisk: '*', underscore: '_' } as const;
const STYLES = ['asterisk', 'underscore'] as const;

/** A renderer may take an underscore beside a bare address for a part of it. */
const isBareAddress = ({ text }: Document, node: Node | undefined) =>
  node?.type === 'link' && text[node.start] !== '[' && text[node.start] !== '<';

/** In `[*label*]` the markers are part of the name of the definition. */
const isInLabel = (node: Node) => (closest(node, 'linkReference')?.referenceType ?? 'full') !== 'full';

const WORD_PART = /[^\s\p{P}!-/:-@[-`{-~]/u;
const touchesText = ({ text }: Document, { start, end }: Node) =>
  WORD_PART.test(`${text[start - 1] ?? ''}${text[end] ?? ''}`);

/** Where Prettier writes asterisks: beside a word or a symbol, in strong emphasis that is, and in other emphasis. */
const needsAsterisks = (document: Document, node: Emphasis) =>
  node.type === 'emphasis' &&
  (touchesText(document, node) ||
    (node.parent?.type === 'strong' && touchesText(document, node.parent)) ||
    closest(node, 'emphasis') !== undefined);

export default defineFormatter({
  name: 'emphasis',
  description: 'Writes emphasis with one marker, and strong emphasis with one',
  languages: ['markdown'],
  covers: ['emphasis-style', 'strong-style'],
  options: {
    style: { enum: STYLES, default: 'underscore', description: 'The marker of emphasis' },
    strong: { enum: STYLES, default: 'asterisk', description: 'The marker of strong emphasis' },
  },
  create({ document, options, edit }) {
    const restyle = (mark: '*' | '_') => (node: Emphasis) => {
      if (document.text[node.start] === mark || isInLabel(node)) return;
      if (mark === '_' && needsAsterisks(document, node)) return;
      if (isBareAddress(document, node.children[0]) || isBareAddress(document, node.children.at(-1))) return;
      const edits = restyleEmphasis(document, node, mark);
      if (edits) edit(edits);
    };
    return { emphasis: restyle(MARKS[options.style]), strong: restyle(MARKS[options.strong]) };
  },
});
