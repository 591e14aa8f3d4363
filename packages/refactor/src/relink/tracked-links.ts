import type { Link, Resolution, WorkspaceFile } from '@kblint/core';
import type { Draft } from '../plan/draft.ts';
import type { Preview } from '../plan/preview.ts';
import { type Aim, aimOf, reaches } from './intended-target.ts';
import type { Lead, Survey } from './old-links.ts';

/** A link of the new files, with what is known of its past. */
export interface Follower {
  link: Link;
  file: WorkspaceFile;
  resolution: Resolution;
  /** Absent for a link in new text. */
  lead?: Lead;
  aim?: Aim;
}

/** A link that does not lead where it should. */
export type Stray = Follower & { aim: Aim };

/** A link that worked and would not. It is given as it is now, unless the operation itself writes it. */
export interface Casualty {
  link: Link;
  file: WorkspaceFile;
  /** Absent if it would no longer be a link at all. */
  stray?: Stray;
}

export function followersOf(draft: Draft, survey: Survey, preview: Preview): Follower[] {
  const { workspace } = preview.project;
  const files = preview.documents.flatMap((path) => workspace.file(path) ?? []);
  return files.flatMap((file) =>
    file.facts.links.map((link): Follower => {
      const { spot, leadsTo } = draft.sourceOf({ path: file.path, offset: link.start });
      const lead = spot && survey.leadAt(spot);
      const promised: Aim | undefined = leadsTo ? { status: 'found', page: leadsTo } : undefined;
      return {
        link,
        file,
        resolution: workspace.resolve(link, file),
        lead,
        aim: lead ? aimOf(draft, lead, file.path) : promised,
      };
    }),
  );
}

export const straysAmong = (draft: Draft, followers: readonly Follower[]): Stray[] =>
  followers.filter((each): each is Stray => {
    const { aim, link, resolution } = each;
    return (
      aim !== undefined && (!reaches(draft, resolution, aim) || (aim.isWhole === true && link.fragment !== undefined))
    );
  });

export function casualtiesAmong(draft: Draft, survey: Survey, followers: readonly Follower[]): Casualty[] {
  const works = ({ resolution }: Lead) => resolution.status === 'found';
  const present = new Set(followers.map(({ lead }) => lead));
  const vanished = [...survey.leads.values()]
    .flat()
    .filter((lead) => works(lead) && !present.has(lead))
    .filter(({ file, link }) => draft.placeOf({ path: file.path, offset: link.start }));
  const strays = straysAmong(draft, followers).filter(({ lead }) => !lead || works(lead));
  return [...strays.map((stray) => ({ ...(stray.lead ?? stray), stray })), ...vanished];
}
