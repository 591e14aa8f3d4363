import { appendTo, type Edit, remember } from '@kblint/core';
import type { Preview } from '../plan/preview.ts';
import { type OldLink, sourceOf } from './old-links.ts';
import { respellings } from './respell.ts';
import { adjustClimb, dropDetour, dropOwnPath, staleLabels } from './tidy-links.ts';
import {
  type BrokenLink,
  brokenAmong,
  type MisdirectedLink,
  misdirectedAmong,
  type TrackedLink,
  trackLinks,
} from './tracked-links.ts';

type LinkEdit = [TrackedLink, Edit];

/** A respelled link can change a heading or an include, and so call for more. Real projects need up to four rounds. */
const MAX_ROUNDS = 32;

/** A link that was copied is in two files, and a path and a fragment may be spelled alike. */
const attempt = ({ link, file }: TrackedLink, { start, text }: Edit) =>
  `${file.path}\0${start === link.pathStart}\0${text}`;

/** Respells the links that a draft misdirects, and no others, until each leads where it did. */
export class Relinker {
  /** These are the spellings that each link has had, so that none is tried twice. */
  readonly #tried = new Map<OldLink | string, Set<string>>();

  constructor(private readonly preview: Preview) {}

  #triedFor({ oldLink, intended }: TrackedLink): Set<string> {
    const key = oldLink ?? intended?.page ?? '';
    return remember(this.#tried, key, () => new Set());
  }

  /** Returns, for each link, the first of its edits that changes it and has not been tried. */
  #firstNew<Each extends TrackedLink>(
    links: readonly Each[],
    editsFor: (link: Each, text: string) => Iterable<Edit | undefined>,
  ): LinkEdit[] {
    return links.flatMap((link): LinkEdit[] => {
      const text = this.preview.after.view(sourceOf, link.file.path).text;
      for (const edit of editsFor(link, text)) {
        const isChange = edit && edit.text !== text.slice(edit.start, edit.end);
        if (isChange && !this.#triedFor(link).has(attempt(link, edit))) return [[link, edit]];
      }
      return [];
    });
  }

  #nextEdits(trackedLinks: readonly TrackedLink[]): LinkEdit[] {
    const { preview } = this;
    const { draft } = preview;
    const respell = (misdirected: MisdirectedLink, text: string) => respellings(misdirected, text, preview);
    const touchUp = (link: TrackedLink, text: string) => [
      adjustClimb(link, draft),
      dropDetour(link, text, preview),
      dropOwnPath(link, text, preview),
    ];
    const misdirectedLinks = misdirectedAmong(draft, trackedLinks);
    // Includes decide what the other links mean, so those wait.
    const includes = misdirectedLinks.filter(({ link }) => link.kind === 'include');
    let edits = this.#firstNew(includes, respell);
    if (edits.length === 0) edits = this.#firstNew(misdirectedLinks, respell);
    if (edits.length > 0) return edits;
    const touched = trackedLinks.filter(
      ({ file, oldLink }) => draft.files.has(file.path) || file.path !== oldLink?.file.path,
    );
    return this.#firstNew(touched, touchUp);
  }

  #note(chosen: readonly LinkEdit[]): Map<string, Edit[]> {
    const byFile = new Map<string, Edit[]>();
    // Two links may share a path, as the ends of a range in Dendron do.
    const places = new Set<string>();
    for (const [tracked, edit] of chosen) {
      const place = `${tracked.file.path}\0${edit.start}`;
      if (!places.has(place)) appendTo(byFile, tracked.file.path, edit);
      places.add(place);
      this.#triedFor(tracked).add(attempt(tracked, edit));
    }
    return byFile;
  }

  /** Returns the links that could not be kept. */
  async run(): Promise<BrokenLink[]> {
    const { preview } = this;
    let areLabelsDone = false;
    for (let round = 1; ; round++) {
      const trackedLinks = await preview.after.settle(() => trackLinks(preview));
      let edits = this.#note(await preview.after.settle(() => this.#nextEdits(trackedLinks)));
      if (edits.size === 0 && !areLabelsDone) {
        edits = await staleLabels(trackedLinks, preview);
        areLabelsDone = true;
      }
      if (edits.size === 0 || round === MAX_ROUNDS) return brokenAmong(preview, trackedLinks);
      for (const [path, inFile] of edits) await preview.draft.revise(path, inFile);
      preview.refresh();
    }
  }
}
