import { type LineSelection, type LineSpan, quote, Source, UserError } from '@kblint/core';
import type { FilePosition } from '../passages/passage.ts';
import type { Draft } from '../plan/draft.ts';
import { type OldLink, type OldLinks, sourceOf } from './old-links.ts';

/** This is an include that takes lines by their numbers from a file that the draft changes. */
interface LineInclude {
  oldLink: OldLink;
  selection: LineSelection;
  target: string;
  old: Source;
}

/** Returns the first character of each line of a span that has any. */
function positionsIn({ target, old }: LineInclude, { first, last = Infinity }: LineSpan): FilePosition[] {
  return old.lineStarts.slice(first - 1, last).flatMap((start, index) => {
    const column = old.text.slice(start, old.lineStarts[first + index]).search(/\S/);
    return column < 0 ? [] : { path: target, offset: start + column };
  });
}

/** Keeps the includes that count lines on the text that they have. */
export class LineIncludes {
  readonly #includes: LineInclude[];

  constructor(
    private readonly draft: Draft,
    oldLinks: OldLinks,
  ) {
    const sourceAt = (path: string) => sourceOf(draft.project.workspace, path);
    this.#includes = oldLinks.all.flatMap((oldLink) => {
      const { link, file, resolution } = oldLink;
      if (!link.partial || resolution.status !== 'found') return [];
      const target = resolution.path;
      if (!draft.files.has(draft.pathOf(target)) && !draft.options.redirect) return [];
      const selection = file.language.write?.structure?.includedLines?.(link, sourceAt(file.path).text);
      const stays = draft.positionAfter({ path: file.path, offset: link.start });
      return selection && stays ? { oldLink, selection, target, old: sourceAt(target) } : [];
    });
  }

  /** Returns the draft's includes that stand for notes whose text a span has all of, by the notes' paths. */
  #standIns(include: LineInclude, { first, last = Infinity }: LineSpan): Map<string, FilePosition> {
    const { draft } = this;
    const path = draft.pathOf(include.target);
    const pieces = draft.files.get(path)?.passage.pieces ?? [];
    const isCovered = (note: string) =>
      draft.files.get(note)?.passage.pieces.every(({ origin, text }) => {
        const lines = origin && text.trim() ? [origin.start, origin.start + text.trimEnd().length - 1] : [];
        return lines.map((offset) => include.old.lineAt(offset)).every((line) => first <= line && line <= last);
      });
    return new Map(
      pieces.flatMap(({ leadsTo, at }) =>
        leadsTo && draft.included.has(leadsTo) && isCovered(leadsTo) ? [[leadsTo, { path, offset: at }]] : [],
      ),
    );
  }

  /** Returns where a span's text is now, unless it is gone, torn apart, or mixed with text that it did not have. */
  #follow(include: LineInclude, span: LineSpan): (LineSpan & { path: string }) | undefined {
    const { draft } = this;
    const { old, target } = include;
    const oldPositions = positionsIn(include, span);
    const standIns = this.#standIns(include, span);
    const positions = oldPositions
      .map((oldPosition) => draft.positionAfter(oldPosition))
      .map((position) => (position && standIns.get(position.path)) ?? position);
    const [first, last] = [positions[0], positions.at(-1)];
    const path = first?.path ?? draft.pathOf(target);
    const file = draft.files.get(path);
    if (oldPositions.length === 0 || !file) return { ...span, path };
    // In a file with other text, the span has to end.
    const isOpen = span.last === undefined && (file.opened?.document.path ?? target) === target;
    if (!first || (!last && !isOpen) || positions.some((position) => position && position.path !== path))
      return undefined;

    const isRewritten = (position?: FilePosition) =>
      position && !file.passage.pieceAt(position.offset)?.origin?.verbatim;
    if (path !== draft.pathOf(target) && positions.some(isRewritten)) return undefined;

    const now = new Source(file.passage.text);
    const lines = positions.flatMap((position) => (position ? now.lineAt(position.offset) : []));
    const [from = 1, to = 1] = [lines[0], lines.at(-1)];
    const taken = new Set(oldPositions.map(({ offset }) => offset));
    const hasOtherText = positionsIn(include, { first: 1 }).some((oldPosition) => {
      const position = taken.has(oldPosition.offset) ? undefined : draft.positionAfter(oldPosition);
      const line = position?.path === path ? now.lineAt(position.offset) : 0;
      return line >= from && (isOpen || line <= to);
    });
    if (hasOtherText || lines.some((line, index) => line < (lines[index - 1] ?? 0))) return undefined;

    // Blank lines at the ends stay in, where they still are.
    const isBlank = (line: number) =>
      line > 0 && positionsIn({ ...include, old: now }, { first: line, last: line }).length === 0;
    const [oldFrom = 1, oldTo = 1] = [oldPositions[0], oldPositions.at(-1)].map((oldPosition) =>
      old.lineAt(oldPosition?.offset ?? 0),
    );
    let [start, end] = [from, to];
    while (from - start < oldFrom - span.first && isBlank(start - 1)) start--;
    while (end - to < (span.last ?? 0) - oldTo && end < now.lineStarts.length && isBlank(end + 1)) end++;
    return { path, first: start, last: isOpen ? undefined : end };
  }

  #followAll(include: LineInclude): { path: string; spans: LineSpan[] } | undefined {
    const spans = include.selection.spans.map((span) => this.#follow(include, span));
    const path = spans[0]?.path;
    if (path && spans.every((span) => span?.path === path)) return { path, spans: spans.flatMap((span) => span ?? []) };
    if (this.draft.options.force) return undefined;
    const { project } = this.draft;
    const { link, file } = include.oldLink;
    throw new UserError(
      `${project.relative(file.path)}:${link.line} includes lines of ${quote(link.path)} by their numbers, and this would ` +
        'remove or part those lines. Change that include first, or use --force.',
    );
  }

  /** Tells the draft which file has each include's text. */
  retarget(): void {
    for (const include of this.#includes) {
      const path = this.#followAll(include)?.path;
      if (path) this.draft.linkTargets.set(include.oldLink.link, path);
    }
  }

  /** Writes the new line numbers. Call it once no more lines come or go. */
  async renumber(): Promise<void> {
    for (const include of this.#includes) {
      const { oldLink, selection } = include;
      const spans = this.#followAll(include)?.spans;
      const position = this.draft.positionAfter({ path: oldLink.file.path, offset: selection.start });
      if (!spans || !position || selection.write(spans) === selection.write(selection.spans)) continue;
      const range = { start: position.offset, end: position.offset + selection.end - selection.start };
      await this.draft.revise(position.path, [{ ...range, text: selection.write(spans) }]);
    }
  }
}
