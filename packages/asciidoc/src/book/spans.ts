import type { DelimiterEvent } from '../events.ts';
import type { Chapter, Visit } from './book.ts';

/** Something that a file opens and does not close. */
interface Opening {
  chapter: Chapter;
  /** How many links came before it. */
  visits: number;
}

type OpenBlock = Opening & { delimiter: DelimiterEvent };
type OpenConditional = Opening & { line: number; doubt?: string };

/** Pairs the delimiters and conditionals that have no partner in their own file with those of a book's other files. */
export class Spans {
  readonly #blocks: OpenBlock[] = [];
  readonly #conditionals: OpenConditional[] = [];
  readonly #visits: Visit[] = [];

  /** Whether the text here is shown and not read. */
  get isVerbatim(): boolean {
    return this.#blocks.at(-1)?.delimiter.content === 'verbatim';
  }

  addVisit(visit: Visit): void {
    this.#visits.push(visit);
  }

  /** As in Asciidoctor, a line closes the outermost block that it can. */
  addDelimiter(chapter: Chapter, delimiter: DelimiterEvent): void {
    const blocks = this.#blocks;
    const index = blocks.findIndex((block) => block.delimiter.closer === delimiter.text);
    const opening = blocks[index];
    if (!opening) {
      const holdsBlocks = (blocks.at(-1)?.delimiter.content ?? 'blocks') === 'blocks';
      if (holdsBlocks) blocks.push({ chapter, delimiter, visits: this.#visits.length });
      return;
    }
    this.abandonBlocks(index + 1);
    blocks.pop();
    if (opening.chapter === chapter) return;
    opening.chapter.sharesBlock = chapter.sharesBlock = true;
    for (const visit of this.#visits.slice(opening.visits)) {
      if (visit.inclusion) visit.inclusion.isLiteral = true;
      else if (opening.delimiter.content === 'verbatim') visit.doubt ??= 'it lies in a listing that spans files';
    }
  }

  /** An include that cannot be followed may close the blocks that are open. */
  addUnreadText(): void {
    for (const { chapter } of this.#blocks) chapter.mayShareBlock = true;
  }

  /** No block is meant to hold a section, so two chapters that each leave one open do not make a pair. */
  abandonBlocks(from = 0): void {
    for (const { chapter } of this.#blocks.splice(from)) chapter.leavesBlockOpen = true;
  }

  openConditional(chapter: Chapter, line: number, doubt: string | undefined): void {
    this.#conditionals.push({ chapter, line, doubt, visits: this.#visits.length });
  }

  closeConditional(chapter: Chapter, line: number): void {
    const opening = this.#conditionals.pop();
    if (!opening) return;
    opening.chapter.pairedLines.add(opening.line);
    chapter.pairedLines.add(line);
    for (const visit of this.#visits.slice(opening.visits)) visit.doubt ??= opening.doubt;
  }
}
