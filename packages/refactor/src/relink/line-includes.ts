import { type LineSelection, type LineSpan, quote, Source, UserError } from '@kblint/core';
import type { Spot } from '../passages/passage.ts';
import type { Draft } from '../plan/draft.ts';
import type { Lead, Survey } from './old-links.ts';

/** An include that takes lines by their numbers from a file that the draft changes. */
interface LineInclude {
  lead: Lead;
  selection: LineSelection;
  target: string;
  old: Source;
}

/** The first character of each line of a span that has any. */
function spotsIn({ target, old }: LineInclude, { first, last = Infinity }: LineSpan): Spot[] {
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
    survey: Survey,
  ) {
    const sourceAt = (path: string) => new Source(draft.project.workspace.readText(path) ?? '');
    this.#includes = [...survey.leads.values()].flat().flatMap((lead) => {
      const { link, file, resolution } = lead;
      if (!link.partial || resolution.status !== 'found') return [];
      const target = resolution.path;
      if (!draft.files.has(draft.pathOf(target)) && !draft.options.redirect) return [];
      const selection = file.language.write?.structure?.includedLines?.(link, sourceAt(file.path).text);
      const stays = draft.placeOf({ path: file.path, offset: link.start });
      return selection && stays ? { lead, selection, target, old: sourceAt(target) } : [];
    });
  }

  /** The draft's includes that stand for notes whose text a span has all of, by the notes' paths. */
  #standIns(include: LineInclude, { first, last = Infinity }: LineSpan): Map<string, Spot> {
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

  /** Where a span's text is now. Nothing if it is gone, torn apart, or mixed with text that it did not have. */
  #follow(include: LineInclude, span: LineSpan): (LineSpan & { path: string }) | undefined {
    const { draft } = this;
    const { old, target } = include;
    const spots = spotsIn(include, span);
    const standIns = this.#standIns(include, span);
    const places = spots
      .map((spot) => draft.placeOf(spot))
      .map((place) => (place && standIns.get(place.path)) ?? place);
    const [first, last] = [places[0], places.at(-1)];
    const path = first?.path ?? draft.pathOf(target);
    const file = draft.files.get(path);
    if (spots.length === 0 || !file) return { ...span, path };
    // In a file with other text, the span has to end.
    const isOpen = span.last === undefined && (file.opened?.document.path ?? target) === target;
    if (!first || (!last && !isOpen) || places.some((place) => place && place.path !== path)) return undefined;

    const isRewritten = (place?: Spot) => place && !file.passage.pieceAt(place.offset)?.origin?.verbatim;
    if (path !== draft.pathOf(target) && places.some(isRewritten)) return undefined;

    const now = new Source(file.passage.text);
    const lines = places.flatMap((place) => (place ? now.lineAt(place.offset) : []));
    const [from = 1, to = 1] = [lines[0], lines.at(-1)];
    const taken = new Set(spots.map(({ offset }) => offset));
    const hasIntruder = spotsIn(include, { first: 1 }).some((spot) => {
      const place = taken.has(spot.offset) ? undefined : draft.placeOf(spot);
      const line = place?.path === path ? now.lineAt(place.offset) : 0;
      return line >= from && (isOpen || line <= to);
    });
    if (hasIntruder || lines.some((line, index) => line < (lines[index - 1] ?? 0))) return undefined;

    // Blank lines at the ends stay in, where they still are.
    const isBlank = (line: number) =>
      line > 0 && spotsIn({ ...include, old: now }, { first: line, last: line }).length === 0;
    const [oldFrom = 1, oldTo = 1] = [spots[0], spots.at(-1)].map((spot) => old.lineAt(spot?.offset ?? 0));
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
    const { link, file } = include.lead;
    throw new UserError(
      `${project.relative(file.path)}:${link.line} includes lines of ${quote(link.path)} by their numbers, and this would ` +
        'remove or part those lines. Change that include first, or use --force.',
    );
  }

  /** Tells the draft which file has each include's text. */
  aim(): void {
    for (const include of this.#includes) {
      const path = this.#followAll(include)?.path;
      if (path) this.draft.linkTargets.set(include.lead.link, path);
    }
  }

  /** Call it once no more lines come or go. */
  async renumber(): Promise<void> {
    for (const include of this.#includes) {
      const { lead, selection } = include;
      const spans = this.#followAll(include)?.spans;
      const place = this.draft.placeOf({ path: lead.file.path, offset: selection.start });
      if (!spans || !place || selection.write(spans) === selection.write(selection.spans)) continue;
      const range = { start: place.offset, end: place.offset + selection.end - selection.start };
      await this.draft.revise(place.path, [{ ...range, text: selection.write(spans) }]);
    }
  }
}
