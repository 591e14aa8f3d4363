import { type Declaration, type Document, type Edit, quote, type Range, RangeSet, textOf } from '@kblint/core';
import { wholeLines } from '@kblint/knowledge';
import { asBlock, isTopLevel, liesIn, removeBlocks, stacked, startingIn } from './blocks.ts';
import { allDefinitions, type Definition, definitionsFor, reconcile } from './definitions.ts';
import { declarationsFor, declarationsOf, listDeclarations } from './imports.ts';
import { Passage, type Splice } from './passage.ts';
import { inexpressible, structureOf } from './writing.ts';

/** Returns edits that move all headings in a range by some levels, or as far up as the highest of them can go. */
export function shiftHeadings(document: Document, range: Range, wanted: number): Edit[] {
  const { language } = document;
  const headings = startingIn(document.nodes('heading'), range).filter(isTopLevel);
  const shift = headings.reduce((most, { depth }) => Math.max(most, 1 - depth), wanted);
  const write = structureOf(document).sectionDepth ?? language.write?.headingDepth;
  return headings.flatMap((heading) => {
    const depth = heading.depth + shift;
    const edits = shift === 0 ? [] : write?.(document, heading, depth);
    if (edits) return edits;
    const what = `The heading ${quote(textOf(heading))} at level ${depth}`;
    throw inexpressible(what, language, 'Flatten the section first');
  });
}

/** Returns a range of a document, with those of the splices that lie in it. */
export function excerpt(document: Document, range: Range, splices: readonly Splice[]): Passage {
  const relative = (offset: number) => Math.min(Math.max(offset, range.start), range.end) - range.start;
  const inside = splices.filter(
    (each) => each.start <= range.end && (each.end > range.start || each.start === range.start),
  );
  return Passage.of(document, range).splice(
    inside.map(({ start, end, text }) => ({ start: relative(start), end: relative(end), text })),
  );
}

function listDefinitions(document: Document, definitions: readonly Definition[], edits: readonly Edit[] = []): Passage {
  return Passage.join(
    definitions.flatMap((definition, index) => {
      const isApart = index > 0 && (definition.type !== 'definition' || definitions[index - 1]?.type !== 'definition');
      return [isApart ? '\n' : '', asBlock(excerpt(document, definition, edits))];
    }),
  );
}

/** A definition in a list or a quote is copied but not taken away, since its line holds more than itself. */
const linesOf = (document: Document, definitions: readonly Range[]) =>
  definitions.filter(({ start }) => document.lineAt(start).start === start).map((each) => wholeLines(document, each));

/** Takes ranges out of a document. Footnotes, link definitions and imports go to each side that uses them. */
export class MovingText {
  readonly #ranges: RangeSet;
  readonly #staying: ReadonlySet<Definition>;
  readonly #leaving: ReadonlySet<Definition>;
  readonly #stayingCode: ReadonlySet<Declaration>;

  constructor(
    private readonly document: Document,
    ranges: readonly Range[],
  ) {
    this.#ranges = new RangeSet(ranges);
    const neededBy = (isMoving: boolean) =>
      new Set(definitionsFor(document, (uses) => uses.filter((use) => this.#isMoving(use) === isMoving)));
    this.#staying = neededBy(false);
    this.#leaving = neededBy(true);
    // An export stays, since the host may read it.
    const exported = declarationsOf(document).flatMap((each) => (this.#isMoving(each) ? [] : each.uses));
    this.#stayingCode = new Set(declarationsFor(document, (use) => !this.#isMoving(use), exported));
  }

  #isMoving({ start }: Range): boolean {
    return this.#ranges.at(start) !== undefined;
  }

  /** Returns the definitions and imports in a range that the rest needs, and that `successor` does not have. */
  remainder(range: Range, successor?: Document): Passage {
    const { document } = this;
    const labels = new Set(successor?.view(allDefinitions).map(({ identifier }) => identifier));
    const names = new Set(successor && declarationsOf(successor).flatMap((each) => [...each.names.keys()]));
    const definitions = startingIn(document.view(allDefinitions), range).filter(
      (each) => this.#staying.has(each) && !labels.has(each.identifier),
    );
    const declarations = startingIn(declarationsOf(document), range).filter(
      (each) => this.#stayingCode.has(each) && ![...each.names.keys()].some((name) => names.has(name)),
    );
    return stacked([listDeclarations(document, declarations), listDefinitions(document, definitions)]);
  }

  /** Returns the lines of the definitions and imports elsewhere that only the ranges needed. */
  orphans(): Range[] {
    const { document } = this;
    const imports = declarationsFor(document, (use) => this.#isMoving(use)).filter(
      (each) => each.without && !this.#stayingCode.has(each) && each.end === document.lineAt(each.end).end,
    );
    const definitions = [...this.#leaving].filter((each) => !this.#staying.has(each));
    const elsewhere = [...definitions, ...imports].filter((each) => !this.#isMoving(each));
    return linesOf(document, elsewhere);
  }

  /** Returns a range as it has to read in a new file, or in `host`, whose top then takes its imports. */
  take(range: Range, levels: readonly Edit[], host?: Document): Passage {
    const { document } = this;
    const needed = new Set(definitionsFor(document, (uses) => startingIn(uses, range)));
    const inside = startingIn(document.view(allDefinitions), range);
    const isForOthers = (each: Definition) => !needed.has(each) && (this.#staying.has(each) || this.#leaving.has(each));
    const arriving = [...new Set([...inside.filter((each) => !isForOthers(each)), ...needed])];
    const { spare, edits } = host ? reconcile(document, arriving, host) : { spare: new Set<Definition>(), edits: [] };
    const removals = removeBlocks(
      document,
      linesOf(document, [
        ...inside.filter((each) => isForOthers(each) || spare.has(each)),
        ...(host ? startingIn(declarationsOf(document), range) : []),
      ]),
    );
    const removed = new RangeSet(removals);
    const own = [...levels, ...edits].filter((edit) => liesIn(range, edit) && !removed.at(edit.start));
    const carried = [...needed].filter((each) => !liesIn(range, each) && !spare.has(each));
    return stacked([excerpt(document, range, [...own, ...removals]), listDefinitions(document, carried, edits)]);
  }
}
