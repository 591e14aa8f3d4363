import { byPosition, type Document, type Edit, lastAtOrBefore, type Range } from '@kblint/core';

/** This is a character of a file. */
export interface FilePosition {
  path: string;
  offset: number;
}

type FileText = Pick<Document, 'path' | 'text'>;

export interface Piece {
  text: string;
  /** This is the text of an existing file that this is, or that it takes the place of. */
  origin?: Range & { path: string; verbatim: boolean };
  /** This is the note that a link in new text has to reach. */
  leadsTo?: string;
}

/** A string takes over the origin of what it replaces; a passage brings its own. */
export interface Splice extends Range {
  text: string | Passage;
}

/** A passage is text that knows where each part came from, so that links and anchors can be followed. */
export class Passage {
  readonly text: string;
  /** Each piece has its offset in `text`. */
  readonly pieces: readonly (Piece & { at: number })[];

  private constructor(pieces: readonly Piece[]) {
    let text = '';
    this.pieces = pieces.flatMap((piece) => {
      const at = text.length;
      text += piece.text;
      return piece.text ? { ...piece, at } : [];
    });
    this.text = text;
  }

  static of({ path, text }: FileText, { start, end }: Range = { start: 0, end: text.length }): Passage {
    return new Passage([{ text: text.slice(start, end), origin: { path, start, end, verbatim: true } }]);
  }

  /** Makes new text that takes over the links to a character of a document. */
  static standingFor(document: Document, start: number, text: string): Passage {
    return Passage.of(document, { start, end: start + 1 }).splice([{ start: 0, end: 1, text }]);
  }

  static fresh(text: string, leadsTo?: string): Passage {
    return new Passage([{ text, leadsTo }]);
  }

  static join(parts: readonly (string | Passage)[]): Passage {
    return new Passage(
      parts.flatMap((part): readonly Piece[] => (typeof part === 'string' ? [{ text: part }] : part.pieces)),
    );
  }

  #indexAt(offset: number): number {
    return lastAtOrBefore(this.pieces, offset, ({ at }) => at);
  }

  slice(start: number, end = this.text.length): Passage {
    const pieces = this.pieces.slice(Math.max(0, this.#indexAt(start)), this.#indexAt(end - 1) + 1);
    return new Passage(
      pieces.map(({ at, text, origin, leadsTo }) => {
        const [from, to] = [Math.max(0, start - at), Math.min(text.length, end - at)];
        const narrowed = origin?.verbatim ? { ...origin, start: origin.start + from, end: origin.start + to } : origin;
        return { text: text.slice(from, to), origin: narrowed, leadsTo };
      }),
    );
  }

  pieceAt(offset: number): Piece | undefined {
    return this.slice(offset, offset + 1).pieces[0];
  }

  #standIn({ start, end }: Range, text: string): Passage {
    const [first] = this.slice(start, Math.max(end, start + 1)).pieces;
    const origin = first?.origin && { ...first.origin, verbatim: false };
    if (origin && start === end) origin.end = origin.start;
    return new Passage([{ text, origin, leadsTo: first?.leadsTo }]);
  }

  /** Applies splices that do not overlap. */
  splice(splices: readonly Splice[]): Passage {
    const parts: Passage[] = [];
    let done = 0;
    for (const { text, ...range } of splices.toSorted(byPosition)) {
      parts.push(this.slice(done, range.start), typeof text === 'string' ? this.#standIn(range, text) : text);
      done = range.end;
    }
    return Passage.join([...parts, this.slice(done)]);
  }

  /** Returns the edits that turn a document into this passage. */
  editsOf(document: FileText): Edit[] {
    const edits: Edit[] = [];
    let done = 0;
    let added = '';
    const skipTo = (end: number) => {
      if (added !== document.text.slice(done, end)) edits.push({ start: done, end, text: added });
      added = '';
    };
    for (const { text, origin } of this.pieces) {
      if (origin?.verbatim && origin.path === document.path && origin.start >= done) {
        skipTo(origin.start);
        done = origin.end;
      } else added += text;
    }
    skipTo(document.text.length);
    return edits;
  }
}
