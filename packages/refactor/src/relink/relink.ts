import { type Edit, Source, type Workspace } from '@kblint/core';
import type { Draft } from '../plan/draft.ts';
import type { Preview } from '../plan/preview.ts';
import type { Lead, Survey } from './old-links.ts';
import { respellings } from './respell.ts';
import { reclimb, shorten, staleLabels, straighten } from './tidy-links.ts';
import {
  type Casualty,
  casualtiesAmong,
  type Follower,
  followersOf,
  type Stray,
  straysAmong,
} from './tracked-links.ts';

type Mend = [Follower, Edit];

/** A mended link can change a heading or an include, and so call for more. Real projects need three or four rounds. */
const MAX_ROUNDS = 32;

const textOfFile = (workspace: Workspace, path: string) => new Source(workspace.readText(path) ?? '').text;

/** A link that was copied is in two files, and a path and a fragment may be spelled alike. */
const attempt = ({ link, file }: Follower, { start, text }: Edit) =>
  `${file.path}\0${start === link.pathStart}\0${text}`;

/** Respells the links that a draft leads astray, and no others, until each leads where it did. */
export class Relinker {
  /** The spellings that each link has had, so that none is tried twice. */
  readonly #tried = new Map<Lead | string, Set<string>>();
  readonly #after: Workspace;

  constructor(
    private readonly draft: Draft,
    private readonly survey: Survey,
    private readonly preview: Preview,
  ) {
    this.#after = preview.project.workspace;
  }

  #triedFor({ lead, aim }: Follower): Set<string> {
    const key = lead ?? aim?.page ?? '';
    const tried = this.#tried.get(key) ?? new Set();
    this.#tried.set(key, tried);
    return tried;
  }

  /** For each link, the first of its edits that changes it and has not been tried. */
  #firstNew<Each extends Follower>(
    links: readonly Each[],
    editsFor: (link: Each, text: string) => Iterable<Edit | undefined>,
  ): Mend[] {
    return links.flatMap((link): Mend[] => {
      const text = this.#after.view(textOfFile, link.file.path);
      for (const edit of editsFor(link, text)) {
        const isChange = edit && edit.text !== text.slice(edit.start, edit.end);
        if (isChange && !this.#triedFor(link).has(attempt(link, edit))) return [[link, edit]];
      }
      return [];
    });
  }

  #nextMends(followers: readonly Follower[]): Mend[] {
    const { draft } = this;
    const respell = (stray: Stray, text: string) => respellings(stray, text, draft, this.#after);
    const touchUp = (link: Follower, text: string) => [
      reclimb(link, draft),
      straighten(link, text, draft, this.#after),
      shorten(link, text, draft, this.#after),
    ];
    const strays = straysAmong(draft, followers);
    // Includes decide what the other links mean, so those wait.
    let mends = this.#firstNew(
      strays.filter(({ link }) => link.kind === 'include'),
      respell,
    );
    if (mends.length === 0) mends = this.#firstNew(strays, respell);
    if (mends.length > 0) return mends;
    return this.#firstNew(
      followers.filter(({ file, lead }) => draft.files.has(file.path) || file.path !== lead?.file.path),
      touchUp,
    );
  }

  #note(mends: readonly Mend[]): Map<string, Edit[]> {
    const byFile = new Map<string, Edit[]>();
    for (const [follower, edit] of mends) {
      const edits = byFile.get(follower.file.path) ?? [];
      byFile.set(follower.file.path, edits);
      edits.push(edit);
      this.#triedFor(follower).add(attempt(follower, edit));
    }
    return byFile;
  }

  /** Returns the links that could not be kept. */
  async run(): Promise<Casualty[]> {
    const { draft, survey, preview } = this;
    let areLabelsDone = false;
    for (let round = 1; ; round++) {
      const followers = await this.#after.settle(() => followersOf(draft, survey, preview));
      let edits = this.#note(await this.#after.settle(() => this.#nextMends(followers)));
      if (edits.size === 0 && !areLabelsDone) {
        edits = await staleLabels(followers, preview);
        areLabelsDone = true;
      }
      if (edits.size === 0 || round === MAX_ROUNDS) return casualtiesAmong(draft, survey, followers);
      for (const [path, inFile] of edits) await draft.revise(path, inFile);
      preview.refresh();
    }
  }
}
