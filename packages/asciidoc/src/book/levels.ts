import type { Anchor, WorkspaceFile } from '@kblint/core';
import type { TitleEvent } from '../events.ts';
import { coordinatesOf } from './antora.ts';
import type { Attributes } from './attributes.ts';
import type { Book } from './book.ts';

/** Follows the levels of a book's sections through its includes. Levels count `=` signs here. */
export class Levels {
  /** What `leveloffset` adds. `NaN` when that is up to the build. */
  offset = 0;
  /** The level of the last section, or `NaN` if that is not known. */
  #previous = Number.NaN;
  #hasTitle = false;
  #isFirst = true;
  #crossedFiles = false;

  constructor(
    private readonly book: Book,
    private readonly attributes: Attributes,
  ) {}

  /** Takes a value of `leveloffset`, which is relative if it has a sign. */
  shift(value: string | undefined, sure: boolean): void {
    const amount = sure ? Number(value ?? 0) : Number.NaN;
    this.offset = /^[+-]/.test(value ?? '') ? this.offset + amount : amount;
  }

  /** Within one file, `heading-increment` looks after the levels. */
  crossFiles(): void {
    this.#crossedFiles = true;
  }

  /** Text that cannot be read here may hold any sections. */
  forget(): void {
    this.#previous = Number.NaN;
  }

  /** Returns whether the heading is the title of the whole book. */
  add(file: WorkspaceFile, { anchor: index, role, rebased }: TitleEvent, sure: boolean): boolean {
    if (role === 'discrete') return false;
    const anchor = file.facts.anchors[index] as Anchor;
    const depth = Math.max(1, (anchor.depth ?? 1) + (this.offset || 0));
    this.book.headings.push({ path: file.path, start: anchor.start, depth });
    const isBook = this.attributes.get('doctype') === 'book';
    const shifted = sure ? Math.max(1, (anchor.depth ?? 1) + this.offset) : Number.NaN;
    const level = isBook && role === 'special' ? Math.max(2, shifted) : shifted;
    const isTitle = this.#isFirst && role === 'document' && level === 1;
    const fault = (message: string) => this.book.chapter(file.path).levelFaults.push({ anchor, message });
    if (this.#hasTitle && level === 1 && !isBook && this.attributes.isSettled('doctype')) {
      const remedy = coordinatesOf(this.book.root) ? '' : ', or ":doctype: book"';
      fault(`This title is on level 1, beside the title of the document; expected a deeper level${remedy}`);
    } else if (this.#hasTitle && level > this.#previous + 1 && (this.#crossedFiles || rebased)) {
      fault(
        `With includes and leveloffset, heading jumps from level ${this.#previous} to ${level}; expected ${this.#previous + 1}`,
      );
    }
    this.#hasTitle ||= isTitle;
    this.#isFirst = false;
    this.#crossedFiles = false;
    this.#previous = level;
    return isTitle;
  }
}
