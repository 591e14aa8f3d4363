import {
  appendTo,
  createNode,
  Document,
  DocumentError,
  type Edit,
  type Language,
  type Link,
  type LinkPattern,
  paths,
  type Range,
  UserError,
} from '@kblint/core';
import { afterMoves, beforeMoves, type Move, type TextFile } from '@kblint/files';
import { contentHash, type Located, locate, type Narrowing, openDocument } from '@kblint/knowledge';
import { sourceCode } from '@kblint/markspec';
import { type OpenDocument, type Project, refuseAfterCutOff } from '@kblint/project';
import { type FilePosition, Passage, type Piece, type Splice } from '../passages/passage.ts';
import { confine } from './guards.ts';
import { OriginIndex } from './origin-index.ts';
import { namesIn, type PlanOptions } from './plan.ts';

type OpenFile = Pick<OpenDocument, 'document' | 'file'>;

/** This reads a config that a host edits, and that holds no links. */
const PLAIN_TEXT: Language = {
  name: 'text',
  extensions: [],
  parse: (text) => ({ root: createNode('root', 0, text.length, {}) }),
};

export interface DraftFile {
  passage: Passage;
  /** A new file has none. */
  opened?: OpenFile;
  lineEnding: string;
}

/** This is a note that is deleted because its text is in another page now. */
interface Removal {
  opened: OpenDocument;
  mergedInto: string;
  /** This is its title, which links to the note as a whole lead to from now on. */
  title?: FilePosition;
}

/** This is a new page, which is to join its site's navigation. */
export interface PageToList {
  path: string;
  title: string;
  /** This is the page that it was taken out of. */
  source?: string;
}

const keyOf = ({ path, offset }: FilePosition) => `${offset} ${path}`;

/** A draft holds a command's own changes, before links are made to follow them. */
export class Draft {
  /** The files are listed by the paths that they will have. */
  readonly files = new Map<string, DraftFile>();
  readonly removed = new Map<string, Removal>();
  readonly moves: Move[] = [];
  readonly pagesToList: PageToList[] = [];
  /** These are the new notes that an include stands for. */
  readonly included = new Set<string>();
  /** Some links must lead to these files as wholes, such as to the one that now has the lines of an include. */
  readonly linkTargets = new Map<Link, string>();
  /** This is how a link within a page is written once it leads to another, best first. */
  linkPatterns: readonly LinkPattern[] = [];
  readonly notices = new Set<string>();
  readonly #rewritten = new Map<string, Range[]>();
  readonly #titledPages = new Map<string, string>();
  readonly #replacedAnchors = new Map<string, FilePosition>();
  #originIndex: OriginIndex | undefined;

  private constructor(
    readonly project: Project,
    readonly root: string,
    readonly options: PlanOptions,
  ) {}

  static async begin(project: Project, options: PlanOptions): Promise<Draft> {
    refuseAfterCutOff(project);
    return new Draft(project, options.root ?? (await project.rootOf(project.cwd)), options);
  }

  /** Finds an address within the root. */
  async locate(address: string, narrowing?: Narrowing): Promise<Located> {
    const { project, root } = this;
    confine(project, root, project.absolute(address.split('#')[0] ?? ''));
    const located = await locate(project, address, narrowing);
    confine(project, root, located.path);
    return located;
  }

  /** Finds the address that the expected hash is about, and refuses it if it has changed. */
  async subject(address: string, narrowing?: Narrowing): Promise<Located> {
    const located = await this.locate(address, narrowing);
    const { document, range } = located;
    const { expectHash } = this.options;
    const hash = contentHash(document, range);
    if (expectHash === undefined || expectHash === hash || expectHash === contentHash(document)) return located;
    throw new UserError(`${located.address} has changed: its hash is ${hash}, and not ${expectHash}. Read it again.`);
  }

  #set(path: string, file: DraftFile): void {
    this.files.set(path, file);
    this.#originIndex = undefined;
  }

  create(path: string, passage: Passage, lineEnding = '\n'): void {
    confine(this.project, this.root, path);
    this.#set(path, { passage, lineEnding });
  }

  /** Changes a file. Offsets count in its text as the draft has it so far. */
  edit(opened: OpenFile, splices: readonly Splice[]): void {
    const { document } = opened;
    if (document.language === sourceCode)
      throw new UserError(
        `${this.project.relative(document.path)} is source code, which kblint never rewrites. Change it by hand.`,
      );
    const path = afterMoves(this.moves, document.path);
    const passage = (this.files.get(path)?.passage ?? Passage.of(document)).splice(splices);
    this.#set(path, { passage, opened, lineEnding: document.source.lineEnding });
  }

  /** Works like `revise`, for edits whose text is new, and stands for nothing old. */
  write(path: string, edits: readonly Edit[]): Promise<void> {
    const splices = edits.map((edit) => ({ ...edit, text: Passage.fresh(edit.text) }));
    return this.revise(path, splices);
  }

  /** Works like `edit`, by the path that a file will have. */
  async revise(path: string, splices: readonly Splice[]): Promise<void> {
    const file = this.files.get(path);
    if (file) this.#set(path, { ...file, passage: file.passage.splice(splices) });
    else this.edit(await this.#open(beforeMoves(this.moves, path)), splices);
  }

  async #open(path: string): Promise<OpenFile> {
    const { project, root } = this;
    if (await project.setUp(path)) return openDocument(project, path);
    confine(project, root, path);
    const file = project.tree.read(path);
    const context = { path, root, site: { flavor: PLAIN_TEXT.name, root }, parser: 'native' } as const;
    return { file, document: await Document.parse(file.text, PLAIN_TEXT, context) };
  }

  /** Returns a file's text so far, by the path that it will have. */
  async textOf(path: string): Promise<string> {
    return this.files.get(path)?.passage.text ?? (await this.#open(beforeMoves(this.moves, path))).document.text;
  }

  /** Lets the links whose destination or opening lies in a range of an old file lead anywhere, or cease to be links. */
  freeLinks(path: string, range: Range): void {
    appendTo(this.#rewritten, path, range);
  }

  isFreed(path: string, link: Link): boolean {
    const touches = ({ start, end }: Range) =>
      (start <= link.start && link.start < end) ||
      (start <= (link.fragmentEnd ?? link.pathEnd) && link.pathStart <= end);
    return this.#rewritten.get(path)?.some(touches) ?? false;
  }

  /** Sends links to a heading that goes away on to the page whose title it has become. */
  promoteToTitle(heading: FilePosition, page: string): void {
    this.#titledPages.set(keyOf(heading), page);
  }

  pageTitledBy(heading: FilePosition): string | undefined {
    return this.#titledPages.get(keyOf(heading));
  }

  /** Sends links to an anchor that goes away on to another place, given as it is in the old files. */
  replaceAnchor(old: FilePosition, successor: FilePosition): void {
    this.#replacedAnchors.set(keyOf(old), successor);
  }

  /** Returns the path that takes over from an old one. */
  pathOf(old: string): string {
    return this.removed.get(old)?.mergedInto ?? afterMoves(this.moves, old);
  }

  /** Returns where a character of the old files is now, if it still is anywhere. */
  positionAfter(old: FilePosition): FilePosition | undefined {
    const origin = this.#replacedAnchors.get(keyOf(old)) ?? old;
    const path = afterMoves(this.moves, origin.path);
    if (!this.files.has(path) && !this.removed.has(path)) return { path, offset: origin.offset };
    this.#originIndex ??= new OriginIndex(this.files);
    return this.#originIndex.find(origin);
  }

  /** Returns where a character of the new files came from. */
  originOf({ path, offset }: FilePosition): Pick<Piece, 'leadsTo'> & { position?: FilePosition } {
    const file = this.files.get(path);
    if (!file) return { position: { path: beforeMoves(this.moves, path), offset } };
    const { origin, leadsTo } = file.passage.pieceAt(offset) ?? {};
    return { position: origin && { path: origin.path, offset: origin.start }, leadsTo };
  }

  /** Returns the folders that the draft leaves with nothing in them, innermost first. */
  emptiedFolders(): string[] {
    const { tree, cwd } = this.project;
    const gone = new Set([...this.moves.map(({ from }) => from), ...this.removed.keys()]);
    const staying = [cwd, ...this.moves.map(({ to }) => to), ...this.files.keys()];
    const emptied: string[] = [];
    for (const path of gone) {
      const folder = paths.dirname(path);
      if (gone.has(folder) || tree.isLink(folder) || staying.some((each) => paths.isInside(folder, each))) continue;
      if (!namesIn(tree, folder).every((name) => gone.has(paths.join(folder, name)))) continue;
      gone.add(folder);
      emptied.push(folder);
    }
    return emptied;
  }

  /** Parses a text that a file could have. */
  async parse(path: string, text: string): Promise<Document> {
    const { settings, context } = await this.project.requireSetUp(path);
    return Document.parse(text, settings.language, context).catch((error) => {
      if (!(error instanceof DocumentError)) throw error;
      throw new UserError(`${this.project.relative(path)} could not be read after this change. ${error.message}.`);
    });
  }
}

/** Returns a file of the draft as it will be saved. */
export function savedForm({ passage, opened, lineEnding }: DraftFile): TextFile {
  if (!opened) return { text: passage.text.replaceAll('\n', lineEnding), encoding: 'utf-8', bom: false };
  const { document, file } = opened;
  return { text: document.source.apply(passage.editsOf(document)).original, encoding: file.encoding, bom: file.bom };
}
