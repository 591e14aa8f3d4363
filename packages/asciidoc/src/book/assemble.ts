import { appendTo, LIMITS, type Link, quote, type Resolution, type Workspace, type WorkspaceFile } from '@kblint/core';
import { dataOf, type Event, scriptOf, tagMarkersIn } from '../events.ts';
import { isAsciidoc } from '../files.ts';
import { parseAttributeList } from '../scan/attribute-list.ts';
import { type Attributes, hasReference, type Verdict } from './attributes.ts';
import { Book, type Visit } from './book.ts';
import { Catalog } from './catalog.ts';
import { expandLink, hostSetsIdStyle, initialAttributes } from './context.ts';
import { Levels } from './levels.ts';
import { locate } from './locate.ts';
import { type Selection, selectLines, selectTags, WHOLE_FILE } from './selection.ts';

/** How a file is being read: under what conditions, and whether its text is only shown. */
interface Reading extends Verdict {
  verbatim: boolean;
}

const isLeftOut = ({ holds, sure }: Verdict) => sure && !holds;

function both(outer: Reading, inner: Verdict): Reading {
  const sure = isLeftOut(outer) || isLeftOut(inner) || (outer.sure && inner.sure);
  return { ...outer, holds: outer.holds && inner.holds, sure };
}

/** What matters about an included file that is not AsciiDoc. */
function foreignFile(workspace: Workspace, path: string) {
  const text = workspace.readText(path);
  return text === undefined ? undefined : { tags: tagMarkersIn(text), mayHaveIds: /\[[[#]|^[=#]+ /m.test(text) };
}

/** Reads a root document and its includes in order, as Asciidoctor would, but from their facts. */
class Assembly {
  readonly book: Book;
  readonly #attributes: Attributes;
  readonly #catalog: Catalog;
  readonly #levels: Levels;
  /** The includes that are being expanded, each as its file and the part that it takes. */
  readonly #open: { path: string; part: string }[];
  #expansions = 0;
  #isPastLimit = false;

  constructor(
    private readonly workspace: Workspace,
    root: WorkspaceFile,
  ) {
    this.book = new Book(root);
    this.#attributes = initialAttributes(root);
    this.#catalog = new Catalog(this.book, this.#attributes, hostSetsIdStyle(root, workspace));
    this.#levels = new Levels(this.book, this.#attributes);
    this.#open = [{ path: root.path, part: '' }];
  }

  read(file: WorkspaceFile, selection: Selection, outer: Reading): void {
    const readings = [outer];
    this.book.chapter(file.path).isWhole ||= selection === WHOLE_FILE;
    for (const event of scriptOf(file)?.events ?? []) {
      if (!selection.takes(event.line)) continue;
      const reading = readings.at(-1) ?? outer;
      if (event.type === 'if') readings.push(both(reading, this.#attributes.decide(event.directive, event.test)));
      else if (event.type === 'endif') readings.pop();
      else if (event.type === 'link') this.#visit(file, event.link, reading);
      else if (!isLeftOut(reading) && !reading.verbatim) this.#apply(file, event, reading);
    }
  }

  #apply(file: WorkspaceFile, event: Event, { holds, sure }: Reading): void {
    if (event.type === 'id') this.#catalog.addId(file, event, sure);
    else if (event.type === 'title') this.#catalog.addHeading(file, event, sure, this.#levels.add(file, event, sure));
    else if (event.type === 'remote') this.#leaveOpen();
    else if (event.type === 'set') {
      if (event.name === 'leveloffset') this.#levels.shift(event.value, sure);
      if (holds) this.#attributes.set(event.name, event.value, sure);
      else this.#attributes.doubt(event.name);
    }
  }

  #leaveOpen(): void {
    this.book.isOpen = true;
    this.#levels.forget();
  }

  #visit(file: WorkspaceFile, index: number, reading: Reading): void {
    const { book } = this;
    const link = file.facts.links[index] as Link;
    const visit = expandLink(link, this.#attributes, book);
    visit.sure &&= reading.sure && reading.holds && (link.kind === 'include' || !reading.verbatim);
    const { visits } = book.chapter(file.path);
    appendTo(visits, index, visit);
    if (link.kind !== 'include') return;
    visit.outcome = locate(visit, file, this.workspace);
    const verbatim = reading.verbatim || dataOf(link).verbatim === true;
    if (visit.outcome.status === 'found') {
      const inner = { holds: reading.holds, sure: visit.sure || isLeftOut(reading), verbatim };
      visit.outcome = this.#include(file, visit, visit.outcome.path, inner) ?? visit.outcome;
    } else if (!isLeftOut(reading) && !verbatim) {
      this.#levels.forget();
      if (visit.outcome.status !== 'unknown' && visit.sure) return;
      book.unplacedNames.add(visit.path.split(/[/$:}]/).at(-1) as string);
      if (visit.outcome.status === 'unknown') this.#leaveOpen();
    }
  }

  #limitPassed(): string | undefined {
    const { includeDepth, includeExpansions } = LIMITS;
    if (this.#open.length > includeDepth) return `includes are nested past the limit of ${includeDepth} levels`;
    if (++this.#expansions > includeExpansions)
      return `the document is past the limit of ${includeExpansions} includes`;
    return undefined;
  }

  /** Expands an include whose file exists. Returns what is wrong with it, if anything is. */
  #include(file: WorkspaceFile, visit: Visit, path: string, reading: Reading): Resolution | undefined {
    const { workspace, book } = this;
    if (workspace.kind(path) === 'folder') return { status: 'missing-file', path, reason: 'it is a folder' };
    const { text, sure } = this.#attributes.expand(dataOf(visit.link).attributes ?? '');
    const { named } = parseAttributeList(text);
    const [lines, tags] = [named.get('lines'), named.get('tag') ?? named.get('tags')];
    const part = lines || tags || '';
    const repeated = this.#open.findIndex((each) => each.path === path && each.part === part);
    if (repeated >= 0) {
      const cycle = { link: visit.link, paths: this.#open.slice(repeated).map((each) => each.path) };
      if (visit.sure) book.chapter(file.path).cycles.push(cycle);
      return undefined;
    }
    const reason = this.#limitPassed();
    if (reason || !workspace.staysInside(file.root, path)) {
      if (!reading.verbatim) this.#leaveOpen();
      if (!reason || this.#isPastLimit) return undefined;
      this.#isPastLimit = true;
      return { status: 'missing-file', path, reason };
    }
    const target = isAsciidoc(path) ? workspace.file(path) : undefined;
    const foreign = !target && (tags || !reading.verbatim) ? workspace.view(foreignFile, path) : undefined;
    const markers = (target && scriptOf(target)?.tags) ?? foreign?.tags;
    const isPartKnown = !hasReference(part);
    let selection = WHOLE_FILE;
    if (isPartKnown && lines) selection = selectLines(lines);
    else if (isPartKnown && tags && markers) selection = selectTags(tags, markers);
    if (target) {
      this.#open.push({ path, part });
      this.#readShifted(target, selection, { ...reading, sure: reading.sure && isPartKnown }, named.get('leveloffset'));
      this.#open.pop();
    } else if (foreign?.mayHaveIds && !reading.verbatim) this.#leaveOpen();
    const [tag] = selection.missingTags;
    if (tag === undefined || !sure) return undefined;
    return {
      status: 'missing-anchor',
      path,
      candidates: [],
      reason: `Found no tag ${quote(tag)} in ${quote(visit.path)}`,
    };
  }

  #readShifted(file: WorkspaceFile, selection: Selection, reading: Reading, leveloffset: string | undefined): void {
    const levels = this.#levels;
    const { offset } = levels;
    if (leveloffset) levels.shift(leveloffset, true);
    if (!reading.verbatim) levels.crossFiles();
    this.read(file, selection, reading);
    if (!reading.verbatim) levels.crossFiles();
    if (leveloffset) levels.offset = offset;
  }
}

/** A view: the book that has this file as its root. */
export function assemble(workspace: Workspace, path: string): Book | undefined {
  const root = workspace.file(path);
  if (!root || !scriptOf(root)) return undefined;
  const assembly = new Assembly(workspace, root);
  assembly.read(root, WHOLE_FILE, { holds: true, sure: true, verbatim: false });
  return assembly.book;
}
