import type { Anchor, WorkspaceFile } from '@kblint/core';
import type { Event, TitleEvent } from '../events.ts';
import { generateId, IdCounter, looseId } from '../ids.ts';

import { type Attributes, hasReference } from './attributes.ts';
import type { Book, Target } from './book.ts';

/** Enters the ids and titles of a book as they come up. */
export class Catalog {
  readonly #counter: IdCounter;
  /** Ids that Asciidoctor does not know of, and so hands out again. */
  readonly #tentative = new Set<string>();

  constructor(
    private readonly book: Book,
    private readonly attributes: Attributes,
    /** The host chooses `idprefix` and `idseparator` for documents that do not. */
    private readonly hostSetsStyle: boolean,
  ) {
    this.#counter = new IdCounter({ has: (id) => book.ids.has(id) && !this.#tentative.has(id) });
  }

  #addTitle(title: string | undefined, target: Target): void {
    const text = title && this.attributes.expand(title).text;
    if (text && !this.book.titles.has(text)) this.book.titles.set(text, target);
  }

  addId(file: WorkspaceFile, event: Extract<Event, { type: 'id' }>, sure: boolean): void {
    const { book } = this;
    const { text: id, doubt } = this.attributes.expand(event.id);
    const anchor = file.facts.anchors[event.anchor] as Anchor;
    const target = { file, anchor, id, line: event.line, sure: sure && !doubt && !event.swallowed && !event.tentative };
    const first = book.ids.get(id);
    if (event.tentative && !first) this.#tentative.add(id);
    if (hasReference(id)) book.partialIds.push(id);
    if (first?.sure && target.sure) {
      const repeat = { id, place: event.place, firstPath: first.file.path, firstLine: first.line };
      book.chapter(file.path).repeatedIds.push(repeat);
    } else if (!first?.sure && !(first && event.tentative)) book.ids.set(id, target);
    if (event.swallowed) book.looseIds.set(looseId(id), target);
    this.#addTitle(event.reftext, target);
  }

  /** The title of the book itself gets no generated id. */
  addHeading(file: WorkspaceFile, event: TitleEvent, sure: boolean, isBookTitle: boolean): void {
    const { book, attributes } = this;
    const anchor = file.facts.anchors[event.anchor] as Anchor;
    const target: Target = { file, anchor, id: anchor.id, line: anchor.line, sure };
    if (!event.hasId) {
      if (isBookTitle || (attributes.get('sectids') === undefined && attributes.isSettled('sectids'))) return;
      const { text, doubt } = attributes.expand(event.html);
      const isStyleKnown = ['idprefix', 'idseparator'].every(
        (name) => attributes.isSettled(name) && (attributes.isMentioned(name) || !this.hostSetsStyle),
      );
      target.style = attributes.idStyle();
      target.id = this.#counter.unique(generateId(text, target.style), target.style);
      target.sure &&= !doubt && isStyleKnown;
      book.ids.set(target.id, target);
      this.#tentative.delete(target.id);
      if (!isStyleKnown && !book.looseIds.has(looseId(target.id))) book.looseIds.set(looseId(target.id), target);
      // The value of an attribute may hold markup, which only Asciidoctor can turn into an id.
      if (doubt || (text !== event.html && /[[(]|--/.test(text))) book.partialIds.push(event.html);
    }
    this.#addTitle(event.source, target);
    this.#addTitle(anchor.title, target);
  }
}
