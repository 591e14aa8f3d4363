import {
  type Anchor,
  type IncludeCycle,
  type Link,
  type PageHeading,
  percentDecode,
  quote,
  type RepeatedId,
  type Resolution,
  remember,
  type WorkspaceFile,
} from '@kblint/core';
import { generateId, type IdStyle, looseId } from '../ids.ts';
import { knownParts } from './attributes.ts';
import type { Part } from './selection.ts';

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
  /** Why some build may not have it, or not with this target. Only without a doubt is a missing target a defect. */
  doubt?: string;
  /** An attribute in its path that has its value from an `ifndef`. */
  byDefault?: string;
  /** Where an include led. */
  outcome?: Resolution;
  inclusion?: Inclusion;
}

/** One use of a file in a book. */
export interface Inclusion {
  /** The file that holds the include. */
  by: string;
  /** The include as written, and how many equal ones come before it. Unlike its line, a fix changes neither. */
  written: string;
  repeat: number;
  /** Its path, with the attributes that are known expanded. */
  target: string;
  part: Part;
  leveloffset?: string;
  /** Its text is shown as it is, or lies in a block that spans files. */
  isLiteral: boolean;
  /** How the including file came into the book, unless it is the root. */
  outer?: Inclusion;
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
  inclusions: Inclusion[];
  /** A block starts in it and ends in another file, or the other way round. */
  sharesBlock?: boolean;
  mayShareBlock?: boolean;
  leavesBlockOpen?: boolean;
  /** The lines of its conditionals whose other end lies in another file. */
  pairedLines: Set<number>;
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
  /** The ids that files of other kinds may give, by `looseId`, each with that file as the sources name it. */
  readonly foreignIds = new Map<string, string>();
  /** The target of an include whose text cannot be read here, and so may have any id. */
  unreadable: string | undefined;
  /** Includes whose file is up to the build, by the name that they ask for. */
  readonly unplaced = new Map<string, Inclusion[]>();
  #anchors: Anchor[] | undefined;

  constructor(readonly root: WorkspaceFile) {}

  chapter(path: string): Chapter {
    return remember(this.chapters, path, () => ({
      visits: new Map(),
      repeatedIds: [],
      cycles: [],
      levelFaults: [],
      isWhole: false,
      inclusions: [],
      pairedLines: new Set(),
    }));
  }

  findId(id: string): Target | undefined {
    // A browser undoes the percent-encoding of a fragment.
    return this.ids.get(id) ?? this.ids.get(percentDecode(id)) ?? this.looseIds.get(looseId(id));
  }

  /** Within a book, a title that has a space or a capital serves as an id too. */
  findReference(name: string): Target | undefined {
    const mayBeTitle = name.includes(' ') || name !== name.toLowerCase();
    return this.ids.get(name) ?? (mayBeTitle ? this.titles.get(name) : undefined) ?? this.findId(name);
  }

  /** Why some build could have an id that none of the known ones equals, if one could. */
  doubtAbout(id: string): string | undefined {
    const source = this.foreignIds.get(looseId(id)) ?? this.unreadable;
    if (source !== undefined) return `the id may come from ${quote(source, 160)}`;
    const wanted = looseId(id).toLowerCase();
    const fits = (pattern: string) => knownParts(pattern).every((part) => wanted.includes(looseId(generateId(part))));
    const pattern = this.partialIds.find(fits);
    return pattern && `the build may make the id from ${quote(pattern)}`;
  }

  /** All anchors, with the ids that they have here. */
  get anchors(): readonly Anchor[] {
    this.#anchors ??= Array.from(this.ids.values(), ({ anchor, id }) => ({ ...anchor, id }));
    return this.#anchors;
  }
}
