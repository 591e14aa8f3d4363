import type { Anchor, IncludeCycle, Link, PageHeading, RepeatedId, Resolution, WorkspaceFile } from '@kblint/core';
import { generateId, type IdStyle, looseId } from '../ids.ts';
import { knownParts } from './attributes.ts';

/** A place in a book that an id names. */
export interface Target {
  file: WorkspaceFile;
  anchor: Anchor;
  /** In this book, which may differ from what the file alone makes of it. */
  id: string;
  /** Where the id is written, or the title that it is made from. */
  line: number;
  /** Every build has it. */
  sure: boolean;
  /** How the id was made from a title, if it was. */
  style?: IdStyle;
}

/** A link as it comes out at one place in a book. */
export interface Visit {
  book: Book;
  link: Link;
  path: string;
  fragment?: string;
  imagesdir: string;
  /** Every build has it, with this target. Only then is a missing target a defect. */
  sure: boolean;
  /** Where an include led. */
  outcome?: Resolution;
}

/** What one file contributes to a book, and what is wrong with it there. */
export interface Chapter {
  /** By the link's index. */
  visits: Map<number, Visit[]>;
  repeatedIds: RepeatedId[];
  cycles: IncludeCycle[];
  levelFaults: { anchor: Anchor; message: string }[];
  /** All of it is included, and not only tagged parts. */
  isWhole: boolean;
}

/** A document with its includes expanded. A file that includes nothing is a book of one chapter. */
export class Book {
  readonly chapters = new Map<string, Chapter>();
  readonly headings: PageHeading[] = [];
  readonly ids = new Map<string, Target>();
  /** By title and by reference text. */
  readonly titles = new Map<string, Target>();
  /** Generated ids whose prefix and separator are up to the build, by `looseId`. */
  readonly looseIds = new Map<string, Target>();
  /** Ids that hold an attribute which the sources do not set. */
  readonly partialIds: string[] = [];
  /** It includes text that cannot be read here, and so may have any id. */
  isOpen = false;
  /** The names of the files that such includes ask for. */
  readonly unplacedNames = new Set<string>();
  #anchors: Anchor[] | undefined;

  constructor(readonly root: WorkspaceFile) {}

  chapter(path: string): Chapter {
    let chapter = this.chapters.get(path);
    if (!chapter) {
      chapter = { visits: new Map(), repeatedIds: [], cycles: [], levelFaults: [], isWhole: false };
      this.chapters.set(path, chapter);
    }
    return chapter;
  }

  findId(id: string): Target | undefined {
    return this.ids.get(id) ?? this.looseIds.get(looseId(id));
  }

  /** Within a book, a title that has a space or a capital serves as an id too. */
  findReference(name: string): Target | undefined {
    const mayBeTitle = name.includes(' ') || name !== name.toLowerCase();
    return this.ids.get(name) ?? (mayBeTitle ? this.titles.get(name) : undefined) ?? this.findId(name);
  }

  /** Whether some build could have an id that none of the known ones equals. */
  mayHave(id: string): boolean {
    const wanted = looseId(id).toLowerCase();
    const fits = (pattern: string) => knownParts(pattern).every((part) => wanted.includes(looseId(generateId(part))));
    return this.isOpen || this.partialIds.some(fits);
  }

  /** All anchors, with the ids that they have here. */
  get anchors(): readonly Anchor[] {
    this.#anchors ??= Array.from(this.ids.values(), ({ anchor, id }) => ({ ...anchor, id }));
    return this.#anchors;
  }
}
