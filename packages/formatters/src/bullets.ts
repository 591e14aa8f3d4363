import { choice, type Document, defineFormatter, type Edit, type Node } from '@kblint/core';

const BULLETS = { dash: '-', asterisk: '*', plus: '+' } as const;

const isBulleted = (node: Node | undefined) => node?.type === 'list' && !node.ordered;

/** Bullet lists that follow one another, and are told apart by their bullets alone. */
function neighbouringLists(parent: Node): Node[][] {
  const runs: Node[][] = [];
  parent.children.forEach((child, index) => {
    if (!isBulleted(child)) return;
    if (isBulleted(parent.children[index - 1])) runs.at(-1)?.push(child);
    else runs.push([child]);
  });
  return runs;
}

/** `* --` is an item, and `- --` a thematic break. */
const couldBecomeBreak = (document: Document, { start }: Edit) =>
  /^(?:[ \t]*[-+*]){3,}[ \t]*$/.test(document.lineAt(start).text.replaceAll('>', ''));

export default defineFormatter({
  name: 'bullets',
  description: 'Writes every bullet list with one marker',
  languages: ['markdown'],
  covers: ['ul-style'],
  options: { style: choice(['dash', 'asterisk', 'plus'], 'The marker') },
  create: ({ document, options, edit }) => ({
    document() {
      const wanted = BULLETS[options.style];
      const spare = wanted === '-' ? '*' : '-';
      const parents = new Set(document.nodes('list').map(({ parent }) => parent as Node));
      for (const lists of [...parents].flatMap(neighbouringLists)) {
        const edits = lists.flatMap((list, index) => {
          const written = document.text[list.start];
          const text = index % 2 === 0 ? wanted : written === wanted ? spare : written;
          return !text || text === written ? [] : list.children.map(({ start }) => ({ start, end: start + 1, text }));
        });
        if (edits.length > 0 && !edits.some((each) => couldBecomeBreak(document, each))) edit(edits);
      }
    },
  }),
});
