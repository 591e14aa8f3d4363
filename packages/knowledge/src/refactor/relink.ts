import { type Edit, type Link, type Resolution, Source, type Workspace, type WorkspaceFile } from '@kblint/core';
import { type Aim, aimOf, reaches } from './aim.ts';
import type { Draft } from './draft.ts';
import type { Preview } from './preview.ts';
import { reclimb, respellings, type Stray } from './respell.ts';
import type { Lead, Survey } from './survey.ts';

/** A link of the new files, with what is known of its past. */
interface Follower {
  link: Link;
  file: WorkspaceFile;
  resolution: Resolution;
  lead?: Lead;
  aim?: Aim;
}

/** A link that worked and would not. `stray` is absent if it would no longer be a link at all. */
export interface Casualty {
  /** As it is now, unless the operation itself writes it. */
  link: Link;
  file: WorkspaceFile;
  stray?: Stray;
}

type Mend = [Follower, Edit];

/** A mended link can change a heading or an include, and so call for more. Real projects need three or four rounds. */
const MAX_ROUNDS = 32;

/** Respells the links that a draft leads astray, and no others, until each leads where it did. */
export class Relinker {
  /** The spellings that each link has had, so that none is tried twice. */
  readonly #tried = new Map<Lead | string, Set<string>>();

  constructor(
    private readonly draft: Draft,
    private readonly survey: Survey,
    private readonly preview: Preview,
  ) {}

  #followers(): Follower[] {
    const { draft, survey, preview } = this;
    const { workspace } = preview.project;
    return preview.documents.flatMap((path) => {
      const file = workspace.file(path);
      return (file?.facts.links ?? []).map((link): Follower => {
        const { spot, leadsTo } = draft.sourceOf({ path, offset: link.start });
        const lead = spot && survey.leadAt(spot);
        const aim = lead ? aimOf(draft, lead, path) : leadsTo ? { status: 'found' as const, page: leadsTo } : undefined;
        return {
          link,
          file: file as WorkspaceFile,
          resolution: workspace.resolve(link, file as WorkspaceFile),
          lead,
          aim,
        };
      });
    });
  }

  #isStray = (follower: Follower): follower is Stray =>
    follower.aim !== undefined && !reaches(this.draft, follower.resolution, follower.aim);

  #triedFor({ lead, file, aim }: Follower): Set<string> {
    const key = lead ?? `${file.path}\0${aim?.page}`;
    const tried = this.#tried.get(key) ?? new Set();
    this.#tried.set(key, tried);
    return tried;
  }

  #mends(strays: readonly Stray[]): Mend[] {
    const views = { before: this.draft.project.workspace, after: this.preview.project.workspace };
    return strays.flatMap((stray): Mend[] => {
      const text = views.after.view(textOfFile, stray.file.path);
      const tried = this.#triedFor(stray);
      for (const edit of respellings(stray, text, views)) {
        const isNew = edit.text !== text.slice(edit.start, edit.end) && !tried.has(attempt(stray, edit));
        if (isNew) return [[stray, edit]];
      }
      return [];
    });
  }

  /** For links that do not need it to work: what climbs out of the project, and what now names its own file. */
  #touchUp(follower: Follower): Edit | undefined {
    const { link, file, lead, aim } = follower;
    if (lead?.resolution.status === 'unknown') return reclimb(lead, link, file.path, (path) => this.draft.pathOf(path));
    const cameHome = aim?.place?.path === file.path && lead?.resolution.path !== lead?.file.path;
    if (!cameHome || link.path === '' || !link.fragment) return undefined;
    const withoutPath = this.preview.project.workspace.resolve({ ...link, path: '' }, file);
    const wasCarried = lead?.file.path !== file.path || this.draft.removed.has(lead.resolution.path);
    return wasCarried && reaches(this.draft, withoutPath, aim)
      ? { start: link.pathStart, end: link.pathEnd, text: '' }
      : undefined;
  }

  #nextMends(followers: readonly Follower[]): Mend[] {
    const strays = followers.filter(this.#isStray);
    // Includes decide what the other links mean, so those wait.
    const includes = this.#mends(strays.filter(({ link }) => link.kind === 'include'));
    if (includes.length > 0) return includes;
    const mends = this.#mends(strays);
    if (mends.length > 0) return mends;
    return followers.flatMap((follower): Mend[] => {
      const edit = this.#touchUp(follower);
      return edit && !this.#triedFor(follower).has(attempt(follower, edit)) ? [[follower, edit]] : [];
    });
  }

  async #apply(mends: readonly Mend[]): Promise<void> {
    const byFile = new Map<string, Edit[]>();
    for (const [follower, edit] of mends) {
      const edits = byFile.get(follower.file.path) ?? [];
      byFile.set(follower.file.path, edits);
      edits.push(edit);
      this.#triedFor(follower).add(attempt(follower, edit));
    }
    for (const [path, edits] of byFile) await this.draft.revise(path, edits);
    this.preview.refresh();
  }

  #casualties(followers: readonly Follower[]): Casualty[] {
    const matters = ({ link, resolution }: Lead) => resolution.status === 'found' && !link.optional;
    const present = new Set(followers.map(({ lead }) => lead));
    const vanished = [...this.survey.leads.values()]
      .flat()
      .filter((lead) => matters(lead) && !present.has(lead))
      .filter(({ file, link }) => this.draft.placeOf({ path: file.path, offset: link.start }));
    const strays = followers.filter(this.#isStray).filter(({ lead }) => !lead || matters(lead));
    return [...strays.map((stray) => ({ ...(stray.lead ?? stray), stray })), ...vanished];
  }

  /** Returns the links that could not be kept. */
  async run(): Promise<Casualty[]> {
    const { workspace } = this.preview.project;
    for (let round = 1; ; round++) {
      const followers = await workspace.settle(() => this.#followers());
      const mends = round < MAX_ROUNDS ? await workspace.settle(() => this.#nextMends(followers)) : [];
      if (mends.length === 0) return this.#casualties(followers);
      await this.#apply(mends);
    }
  }
}

const textOfFile = (workspace: Workspace, path: string) => new Source(workspace.readText(path) ?? '').text;

/** A link that was copied is in two files, and a path and a fragment may be spelled alike. */
const attempt = ({ link, file }: Follower, { start, text }: Edit) =>
  `${file.path}\0${start === link.pathStart}\0${text}`;
