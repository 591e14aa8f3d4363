import {
  appendTo,
  isUnchecked,
  LIMITS,
  type Link,
  paths,
  quote,
  type Resolution,
  type Workspace,
  type WorkspaceFile,
} from '@kblint/core';
import { dataOf, type Event, scriptOf } from '../events.ts';
import { isAsciidoc } from '../files.ts';
import { parseAttributeList } from '../scan/attribute-list.ts';
import { type Attributes, hasReference, type Verdict } from './attributes.ts';
import { Book, type Inclusion, type Visit } from './book.ts';
import { findBuildFile, setsAttribute } from './build-files.ts';
import { Catalog } from './catalog.ts';
import { expandLink, initialAttributes } from './context.ts';
import { bibliographyIds, foreignIds, foreignTags, isMarkup } from './foreign.ts';
import { hostSetsIdStyle } from './id-style.ts';
import { Levels } from './levels.ts';
import { locate } from './locate.ts';
import { type Selection, selectPart, WHOLE_FILE } from './selection.ts';
import { Spans } from './spans.ts';

/** How a file is being read: under what conditions, and whether its text is only shown. */
interface Reading extends Verdict {
  verbatim: boolean;
  inclusion?: Inclusion;
  /** How often each include has come up in this reading of the file. */
  includeCounts: Map<string, number>;
  /** The attribute of an `ifndef` that is the only doubt about the text. */
  awaitsDefault?: string;
}

type EventOf<Type> = Extract<Event, { type: Type }>;

const LEFT_OUT = 'a conditional leaves it out';

const isLeftOut = ({ holds, doubt }: Verdict) => !doubt && !holds;

/** Why some build may not have the text. */
const doubtOf = ({ holds, doubt }: Verdict) => doubt ?? (holds ? undefined : LEFT_OUT);

function both(outer: Reading, inner: Verdict): Reading {
  const doubt = isLeftOut(outer) || isLeftOut(inner) ? undefined : (outer.doubt ?? inner.doubt);
  return { ...outer, holds: outer.holds && inner.holds, doubt, awaitsDefault: undefined };
}

/** Reads a root document and its includes in order, as Asciidoctor would, but from their facts. */
class Assembly {
  readonly book: Book;
  readonly #attributes: Attributes;
  readonly #catalog: Catalog;
  readonly #levels: Levels;
  readonly #spans = new Spans();
  /** The includes that are being expanded, each as its file and the part that it takes. */
  readonly #open: { path: string; part: string }[];
  #expansions = 0;
  #isPastLimit = false;

  constructor(
    private readonly workspace: Workspace,
    root: WorkspaceFile,
  ) {
    this.book = new Book(root);
    this.#attributes = initialAttributes(root, workspace);
    this.#catalog = new Catalog(this.book, this.#attributes, hostSetsIdStyle(root, workspace));
    this.#levels = new Levels(this.book, this.#attributes);
    this.#open = [{ path: root.path, part: '' }];
  }

  run(): Book {
    this.#read(this.book.root, WHOLE_FILE, { holds: true, verbatim: false, includeCounts: new Map() });
    this.#spans.abandonBlocks();
    return this.book;
  }

  #read(file: WorkspaceFile, selection: Selection, outer: Reading): void {
    const readings = [outer];
    const spans = this.#spans;
    const chapter = this.book.chapter(file.path);
    chapter.isWhole ||= selection === WHOLE_FILE;
    for (const event of scriptOf(file)?.events ?? []) {
      if (!selection.takes(event.line)) continue;
      const reading = readings.at(-1) ?? outer;
      if (event.type === 'if') {
        const inner = this.#enter(reading, event);
        readings.push(inner);
        if (event.unpaired) spans.openConditional(chapter, event.line, doubtOf(inner));
      } else if (event.type === 'endif') {
        if (event.unpaired) spans.closeConditional(chapter, event.line);
        else readings.pop();
      } else if (event.type === 'link') this.#visit(file, event.link, reading);
      else if (isLeftOut(reading)) continue;
      else if (event.type === 'delimiter') {
        if (!reading.verbatim || spans.isVerbatim) spans.addDelimiter(chapter, event);
      } else if (!reading.verbatim) this.#apply(file, event, reading);
    }
  }

  #enter(outer: Reading, { directive, test }: EventOf<'if'>): Reading {
    const reading = both(outer, this.#attributes.decide(directive, test));
    const offersDefault = directive === 'ifndef' && reading.holds && reading.doubt && !outer.doubt;
    return offersDefault ? { ...reading, awaitsDefault: test.toLowerCase() } : reading;
  }

  #apply(file: WorkspaceFile, event: Event, reading: Reading): void {
    const sure = !reading.doubt;
    if (event.type === 'id') this.#catalog.addId(file, event, sure);
    else if (event.type === 'remote') this.#leaveOpen(event.target);
    else if (event.type === 'set') this.#set(event, reading);
    else if (event.type === 'title') {
      if (event.role !== 'discrete') this.#spans.abandonBlocks();
      this.#catalog.addHeading(file, event, sure, this.#levels.add(file, event, sure));
    }
  }

  #set({ name, value }: EventOf<'set'>, { holds, doubt, awaitsDefault }: Reading): void {
    if (name === 'bibtex-file' && value) this.#addBibliography(this.#attributes.expand(value).text);
    if (name === 'leveloffset') this.#levels.shift(value, !doubt);
    if (!holds) this.#attributes.doubt(name, doubt);
    else if (name !== awaitsDefault) this.#attributes.set(name, value, doubt);
    else {
      const setter = findBuildFile(this.workspace, this.book.root, (file) => setsAttribute(file, name));
      this.#attributes.set(name, value, setter && `${quote(setter)} sets the attribute ${quote(name)}`, name);
    }
  }

  /** asciidoctor-bibtex gives each entry its key as an id, and looks for the file from the folder that it is run in. */
  #addBibliography(target: string): void {
    const { workspace, book } = this;
    const { root, path } = book.root;
    const found = paths
      .foldersAbove(path, root)
      .map((folder) => paths.join(folder, target))
      .find((each) => workspace.kind(each) === 'file' && workspace.staysInside(root, each));
    for (const id of found ? workspace.view(bibliographyIds, found) : []) book.foreignIds.set(id, target);
  }

  #leaveOpen(target: string): void {
    this.book.unreadable ??= target;
    this.#levels.forget();
  }

  #visit(file: WorkspaceFile, index: number, reading: Reading): void {
    const { book } = this;
    const link = file.facts.links[index] as Link;
    const visit = expandLink(link, this.#attributes, book);
    visit.doubt ??= doubtOf(reading);
    const chapter = book.chapter(file.path);
    appendTo(chapter.visits, index, visit);
    this.#spans.addVisit(visit);
    if (link.kind !== 'include') {
      if (reading.verbatim) visit.doubt ??= 'its file is only shown in a listing';
      return;
    }
    // After the end of another file's block, the file alone has listings and prose the wrong way round.
    const verbatim =
      reading.verbatim || (chapter.sharesBlock ? this.#spans.isVerbatim : dataOf(link).verbatim === true);
    const inclusion = this.#inclusionOf(visit, file, reading, verbatim);
    visit.inclusion = inclusion;
    visit.outcome = locate(visit, file, this.workspace);
    if (visit.outcome.status === 'found') {
      const inner = {
        holds: reading.holds,
        doubt: isLeftOut(reading) ? undefined : visit.doubt,
        verbatim,
        inclusion,
        includeCounts: new Map(),
      };
      visit.outcome = this.#include(file, visit, visit.outcome.path, inner) ?? visit.outcome;
      return;
    }
    const isUnread = isUnchecked(visit.outcome);
    if (isLeftOut(reading)) return;
    if (isUnread || visit.doubt) appendTo(book.unplaced, visit.path.split(/[/$:}]/).at(-1) as string, inclusion);
    if (verbatim) return;
    if (isUnread || visit.doubt) this.#spans.addUnreadText();
    if (isUnread) this.#leaveOpen(link.path);
    else this.#levels.forget();
  }

  #inclusionOf({ link, path }: Visit, file: WorkspaceFile, reading: Reading, verbatim: boolean): Inclusion {
    const { attributes = '' } = dataOf(link);
    const { named } = parseAttributeList(this.#attributes.expand(attributes).text);
    const [lines, tags] = [named.get('lines'), named.get('tag') ?? named.get('tags')];
    const written = `include::${link.path}[${attributes}]`;
    const repeat = reading.includeCounts.get(written) ?? 0;
    reading.includeCounts.set(written, repeat + 1);
    return {
      by: file.path,
      written,
      repeat,
      target: path,
      part: { lines, tags, isUnknown: hasReference(lines || tags || '') },
      leveloffset: named.get('leveloffset'),
      isLiteral: verbatim || reading.inclusion?.isLiteral === true,
      outer: reading.inclusion,
    };
  }

  #limitPassed(): string | undefined {
    const { includeDepth, includeExpansions } = LIMITS;
    if (this.#open.length > includeDepth) return `includes are nested past the limit of ${includeDepth} levels`;
    if (++this.#expansions > includeExpansions)
      return `the document is past the limit of ${includeExpansions} includes`;
    return undefined;
  }

  /** Expands an include whose file exists. Returns what is wrong with it, if anything is. */
  #include(
    file: WorkspaceFile,
    visit: Visit,
    path: string,
    reading: Reading & { inclusion: Inclusion },
  ): Resolution | undefined {
    const { workspace, book } = this;
    if (workspace.kind(path) === 'folder') return { status: 'missing-file', path, reason: 'it is a folder' };
    const { inclusion } = reading;
    const part = inclusion.part.lines || inclusion.part.tags || '';
    const repeated = this.#open.findIndex((each) => each.path === path && each.part === part);
    if (repeated >= 0) {
      const cycle = { link: visit.link, paths: this.#open.slice(repeated).map((each) => each.path) };
      if (!visit.doubt) book.chapter(file.path).cycles.push(cycle);
      return undefined;
    }
    const reason = this.#limitPassed();
    if (reason || !workspace.staysInside(file.root, path)) {
      if (!reading.verbatim) this.#leaveOpen(visit.path);
      if (!reason || this.#isPastLimit) return undefined;
      this.#isPastLimit = true;
      return { status: 'missing-file', path, reason };
    }
    const target = isAsciidoc(path) ? workspace.file(path) : undefined;
    const markers = target
      ? scriptOf(target)?.tags
      : inclusion.part.tags
        ? workspace.view(foreignTags, path)
        : undefined;
    const selection = selectPart(inclusion.part, markers);
    const attributes = this.#attributes.expand(dataOf(visit.link).attributes ?? '');
    if (target) {
      book.chapter(path).inclusions.push(inclusion);
      const doubt = reading.doubt ?? (inclusion.part.isUnknown ? attributes.doubt : undefined);
      this.#open.push({ path, part });
      this.#readShifted(target, selection, { ...reading, doubt }, inclusion.leveloffset);
      this.#open.pop();
    } else if (!reading.verbatim || isMarkup(path)) this.#addForeign(path, visit.path);
    const [tag] = selection.missingTags;
    if (tag === undefined) return undefined;
    if (attributes.doubt) return { status: 'found', path, unchecked: attributes.doubt };
    return {
      status: 'missing-anchor',
      path,
      candidates: [],
      reason: `Found no tag ${quote(tag)} in ${quote(visit.path)}`,
    };
  }

  #addForeign(path: string, target: string): void {
    const { workspace } = this;
    // The book is assembled again once the file is loaded.
    if (isAsciidoc(path) && workspace.isDocument(path) && !workspace.isLoaded(path)) return;
    const ids = workspace.view(foreignIds, path);
    if (!ids) this.#leaveOpen(target);
    else if (ids.length > 0) this.#levels.forget();
    for (const id of ids ?? []) this.book.foreignIds.set(id, target);
  }

  #readShifted(file: WorkspaceFile, selection: Selection, reading: Reading, leveloffset: string | undefined): void {
    const levels = this.#levels;
    const { offset } = levels;
    if (leveloffset) levels.shift(leveloffset, true);
    if (!reading.verbatim) levels.crossFiles();
    this.#read(file, selection, reading);
    if (!reading.verbatim) levels.crossFiles();
    if (leveloffset) levels.offset = offset;
  }
}

/** A view: the book that has this file as its root. */
export function assemble(workspace: Workspace, path: string): Book | undefined {
  const root = workspace.file(path);
  return root && scriptOf(root) && new Assembly(workspace, root).run();
}
