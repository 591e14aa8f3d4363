import type { Edit } from '../document/source.ts';
import type { Link } from '../graph/facts.ts';

/** How a link to a page is written: `path` is a sample, in the given syntax, that stands between two pieces of text. */
export interface LinkPattern {
  path: string;
  syntax?: string;
  before?: string;
  after?: string;
}

export interface PageRequest {
  title: string;
  /** As `2025-12-31`. */
  today: string;
  /** The page that it is taken out of, or else one of the folder that it goes into. */
  model?: string;
  isExtracted: boolean;
}

export interface NewPage {
  /** With its fences and its last line end. Empty if the page needs none. */
  frontMatter: string;
  /** The layout shows the title, so the text starts without a heading. */
  showsTitle: boolean;
  /** A template for its path from the model's folder, where `{{slug}}` would make no page. */
  key?: string;
}

export interface FileEdits {
  path: string;
  edits: Edit[];
}

/** A link in a navigation file, whose text may be newer than the workspace's. */
export interface EntryPlace {
  path: string;
  text: string;
  offset: number;
}

/** What refactorings need of the host that publishes a site. Paths are absolute. */
export interface Publishing {
  /** From the top of the site. A `*` stands for what only a build knows. */
  urlOf(path: string): string | undefined;
  /** What else the site calls a file, such as its id. */
  namesOf(path: string): readonly string[];
  /** The path at which the site is served. */
  base: string;
  /** Where the site is published, if that is known. */
  address?: string;
  /** Whether a link in the document at `path` is a part of the navigation, as those of a table of contents are. */
  isEntry(link: Link, path: string): boolean;
  /** Where pages go, and how their names end, if nothing else says so. */
  home: { folder: string; extension: string };
  newPage(request: PageRequest): NewPage;
  /** The keys of front matter that only give a page its place and looks. */
  layoutKeys: readonly string[];
  /** How a page links to another, if no link of the site shows it. Nothing where the language decides. */
  linkPattern?(from: string): LinkPattern;
  /** Edits to the paths in the site's config that are no links. `pathOf` gives where a file will be. */
  followMoves?(pathOf: (path: string) => string): FileEdits[];
  /** @internal The moves that keep the translations of a file or folder paired with it. */
  translationMoves?(from: string, to: string): { from: string; to: string }[];
  /** Whether a navigation file can list only the pages beside it. */
  listsOwnFolder?(path: string): boolean;
  /** Nothing if the link is to stay and follow its page, or cannot be taken out. */
  withoutEntry?(entry: EntryPlace): Edit[] | undefined;
  /** Lists a page after an entry. No edits if this is no list for it, and nothing if it cannot be written. */
  withEntry?(beside: EntryPlace, link: string, title: string): Edit[] | undefined;
  /** Keeps the URL of a file that is gone alive. `advice` is a sentence on what is left to do for that. */
  redirect(from: { path: string; url: string }, to: string): Partial<FileEdits> & { advice?: string };
  /** Takes back a redirect from where a page has come to be. */
  withoutRedirect(path: string): FileEdits | undefined;
}
