import {
  createNode,
  Document,
  DocumentError,
  type Language,
  type Link,
  type LinkPattern,
  paths,
  UserError,
} from '@kblint/core';
import { afterMoves, beforeMoves, type Move, type TextFile } from '@kblint/files';
import { contentHash, type Located, locate, openDocument } from '@kblint/knowledge';
import type { OpenDocument, Project } from '@kblint/project';
import { Passage, type Piece, type Splice, type Spot } from '../passages/passage.ts';
import { confine } from './guards.ts';
import { Whereabouts } from './origin-index.ts';
import type { PlanOptions } from './plan.ts';

type OpenFile = Pick<OpenDocument, 'document' | 'file'>;

/** For a config that a host edits, and that holds no links. */
const PLAIN_TEXT: Language = {
  name: 'text',
  extensions: [],
  parse: (text) => ({ root: createNode('root', 0, text.length, {}) }),
};

export interface DraftFile {
  passage: Passage;
  /** Absent for a new file. */
  opened?: OpenFile;
  lineEnding: string;
}

/** A note that is deleted because its text is in another page now. */
interface Removal {
  opened: OpenDocument;
  heir: string;
  /** Its title, which links to the note as a whole lead to from now on. */
  title?: Spot;
}

/** A new page, which is to join its site's navigation. */
export interface Arrival {
  path: string;
  title: string;
  /** The page that it was taken out of. */
  source?: string;
}

const keyOf = ({ path, offset }: Spot) => `${offset} ${path}`;

/** An operation's own changes, before links are made to follow them. */
export class Draft {
  /** By the paths that they will have. */
  readonly files = new Map<string, DraftFile>();
  readonly removed = new Map<string, Removal>();
  readonly moves: Move[] = [];
  readonly arrivals: Arrival[] = [];
  /** The new notes that an include stands for. */
  readonly included = new Set<string>();
  /** The files that some links must lead to as wholes, such as the one that now has the lines of an include. */
  readonly linkTargets = new Map<Link, string>();
  /** How a link within a page is written once it leads to another, best first. */
  linkPatterns: readonly LinkPattern[] = [];
  readonly notices = new Set<string>();
  readonly #titledPages = new Map<string, string>();
  readonly #successors = new Map<string, Spot>();
  #whereabouts: Whereabouts | undefined;

  private constructor(
    readonly project: Project,
    readonly root: string,
    readonly options: PlanOptions,
  ) {}

  static async begin(project: Project, options: PlanOptions): Promise<Draft> {
    return new Draft(project, options.root ?? (await project.rootOf(project.cwd)), options);
  }

  /** Finds an address within the root. */
  async locate(address: string): Promise<Located> {
    const { project, root } = this;
    confine(project, root, project.absolute(address.split('#')[0] ?? ''));
    const located = await locate(project, address);
    confine(project, root, located.path);
    return located;
  }

  /** Like `locate`, for the address that the expected hash is about. */
  async subject(address: string): Promise<Located> {
    const located = await this.locate(address);
    const { document, range } = located;
    const { expectHash } = this.options;
    const hash = contentHash(document, range);
    if (expectHash === undefined || expectHash === hash || expectHash === contentHash(document)) return located;
    throw new UserError(`${located.address} has changed: its hash is ${hash}, and not ${expectHash}. Read it again.`);
  }

  #set(path: string, file: DraftFile): void {
    this.files.set(path, file);
    this.#whereabouts = undefined;
  }

  create(path: string, passage: Passage, lineEnding = '\n'): void {
    confine(this.project, this.root, path);
    this.#set(path, { passage, lineEnding });
  }

  /** Offsets count in the file as the draft has it so far. */
  edit(opened: OpenFile, splices: readonly Splice[]): void {
    const { document } = opened;
    const path = afterMoves(this.moves, document.path);
    const passage = (this.files.get(path)?.passage ?? Passage.of(document)).splice(splices);
    this.#set(path, { passage, opened, lineEnding: document.source.lineEnding });
  }

  /** Like `edit`, by the path that a file will have. */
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

  /** A file's text so far, by the path that it will have. */
  async textOf(path: string): Promise<string> {
    return this.files.get(path)?.passage.text ?? (await this.#open(beforeMoves(this.moves, path))).document.text;
  }

  /** Sends links to a heading that goes away on to the page whose title it has become. */
  entitle(heading: Spot, page: string): void {
    this.#titledPages.set(keyOf(heading), page);
  }

  pageTitledBy(heading: Spot): string | undefined {
    return this.#titledPages.get(keyOf(heading));
  }

  /** Sends links to an anchor that goes away on to another place, given as it is in the old files. */
  succeed(old: Spot, successor: Spot): void {
    this.#successors.set(keyOf(old), successor);
  }

  /** The path that takes over from an old one. */
  pathOf(old: string): string {
    return this.removed.get(old)?.heir ?? afterMoves(this.moves, old);
  }

  /** Where a character of the old files is now, if it still is anywhere. */
  placeOf(old: Spot): Spot | undefined {
    const spot = this.#successors.get(keyOf(old)) ?? old;
    const path = afterMoves(this.moves, spot.path);
    if (!this.files.has(path) && !this.removed.has(path)) return { path, offset: spot.offset };
    this.#whereabouts ??= new Whereabouts(this.files);
    return this.#whereabouts.find(spot);
  }

  /** Where a character of the new files came from. */
  sourceOf({ path, offset }: Spot): Pick<Piece, 'leadsTo'> & { spot?: Spot } {
    const file = this.files.get(path);
    if (!file) return { spot: { path: beforeMoves(this.moves, path), offset } };
    const { origin, leadsTo } = file.passage.pieceAt(offset) ?? {};
    return { spot: origin && { path: origin.path, offset: origin.start }, leadsTo };
  }

  /** The folders that the draft leaves with nothing in them, innermost first. */
  emptiedFolders(): string[] {
    const { tree, cwd } = this.project;
    const gone = new Set([...this.moves.map(({ from }) => from), ...this.removed.keys()]);
    const staying = [cwd, ...this.moves.map(({ to }) => to), ...this.files.keys()];
    const emptied: string[] = [];
    for (const path of gone) {
      const folder = paths.dirname(path);
      const names = [...(tree.list(folder)?.keys() ?? []), ...tree.irregular(folder)];
      if (gone.has(folder) || tree.isLink(folder) || staying.some((each) => paths.isInside(folder, each))) continue;
      if (!names.every((name) => gone.has(paths.join(folder, name)))) continue;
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

/** A file of the draft as it will be saved. */
export function savedForm({ passage, opened, lineEnding }: DraftFile): TextFile {
  if (!opened) return { text: passage.text.replaceAll('\n', lineEnding), encoding: 'utf-8', bom: false };
  const { document, file } = opened;
  return { text: document.source.apply(passage.editsOf(document)).original, encoding: file.encoding, bom: file.bom };
}
