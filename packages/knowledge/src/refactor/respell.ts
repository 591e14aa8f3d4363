import {
  type Anchor,
  byPosition,
  type Edit,
  type Link,
  lastAtOrBefore,
  paths,
  type Resolution,
  type Workspace,
  type WorkspaceFile,
} from '@kblint/core';
import { type Aim, marks } from './aim.ts';
import type { Lead } from './survey.ts';

/** A link of the new files that does not lead where it should. */
export interface Stray {
  link: Link;
  file: WorkspaceFile;
  resolution: Resolution;
  aim: Aim;
  /** Absent for a link that the operation itself wrote. */
  lead?: Lead;
}

export interface Views {
  before: Workspace;
  after: Workspace;
}

function folded(name: string): string {
  const unescaped = name.replaceAll('\\', '');
  try {
    return decodeURIComponent(unescaped).toLowerCase();
  } catch {
    return unescaped.toLowerCase();
  }
}

/** A new spelling with the habits of the `written` one, which would be `usual` if kblint had written it. */
function inHabitOf(written: string, usual: string | undefined, spelled: string): string {
  const names = new Map(written.split('/').map((name) => [folded(name), name]));
  const isLowered = written !== usual && written === usual?.toLowerCase();
  return spelled
    .split('/')
    .map((name) => names.get(folded(name)) ?? (isLowered ? name.toLowerCase() : name))
    .join('/');
}

function* pathSpellings({ link, file, aim, lead }: Stray, text: string, { before, after }: Views): Iterable<Edit> {
  const { links, write } = file.language;
  const range = { start: link.pathStart, end: link.pathEnd };
  const spellBefore = (target: string) => lead && links?.spellPath?.(lead.link, lead.file, target, before);
  const usual = lead?.resolution.status === 'found' ? spellBefore(lead.resolution.path) : undefined;
  // Only the old files show in what style a link was meant; only the new ones show what it must say now.
  const isInPlace = lead?.file.path === file.path && link.path !== '';
  const spellings = [isInPlace ? spellBefore(aim.page) : undefined, links?.spellPath?.(link, file, aim.page, after)];
  for (const spelled of spellings) {
    if (spelled === undefined) continue;
    yield { ...range, text: inHabitOf(text.slice(range.start, range.end), usual, spelled) };
    yield { ...range, text: spelled };
  }
  const widened = write?.structure?.widenLink?.(link, file, aim.page, after);
  if (widened) yield { start: link.start, end: link.end, text: widened };
}

const sortedAnchors = (workspace: Workspace, path: string) => workspace.file(path)?.facts.anchors.toSorted(byPosition);
const keyOf = ({ start, end, title }: Anchor) => `${start} ${end} ${title}`;
const pageAnchors = new WeakMap<readonly Anchor[], Map<string, Anchor>>();

/** The anchor that a link is aimed at, with the id that it has on the page, which counts included files too. */
function targetOf({ link, file, aim: { place } }: Stray, after: Workspace): Anchor | undefined {
  const anchors = (place && after.view(sortedAnchors, place.path)) ?? [];
  const last = lastAtOrBefore(anchors, place?.offset ?? -1, ({ start }) => start);
  // A heading may start where an anchor inside it does.
  const own = place && [anchors[last], anchors[last - 1]].find((anchor) => anchor && marks(anchor, place));
  const miss = own && after.resolve({ ...link, fragment: 'kblint-no-such-anchor' }, file);
  if (!own || miss?.status !== 'missing-anchor' || !miss.candidates) return own;
  const byKey = pageAnchors.get(miss.candidates) ?? new Map(miss.candidates.map((each) => [keyOf(each), each]));
  pageAnchors.set(miss.candidates, byKey);
  return byKey.get(keyOf(own)) ?? own;
}

function* fragmentSpellings(stray: Stray, text: string, { before, after }: Views): Iterable<Edit> {
  const { link, file, lead } = stray;
  const target = targetOf(stray, after);
  if (!target || !lead) return;
  const model = { ...lead.link, path: link.path, fragment: link.fragment };
  const spell = (anchor: Anchor) => file.language.links?.spellFragment?.(model, anchor, lead.file, before) ?? anchor.id;
  const { fragmentStart: start, fragmentEnd: end, pathEnd } = link;
  if (start === undefined || end === undefined) {
    yield { start: pathEnd, end: pathEnd + (text[pathEnd] === '#' ? 1 : 0), text: `#${spell(target)}` };
    return;
  }
  const old = lead.resolution.status === 'found' ? lead.resolution.anchor : undefined;
  yield { start, end, text: inHabitOf(text.slice(start, end), old && spell(old), spell(target)) };
  yield { start, end, text: spell(target) };
  if (/^[\w.:-]+$/.test(target.id)) yield { start, end, text: target.id };
}

/** Ways to mend a link in `text`, best first. The file is put right before the fragment is. */
export function* respellings(stray: Stray, text: string, views: Views): Iterable<Edit> {
  const { resolution, aim } = stray;
  const hasFile = resolution.status === 'found' || resolution.status === 'missing-anchor';
  if (!hasFile || resolution.path !== aim.page) yield* pathSpellings(stray, text, views);
  yield* fragmentSpellings(stray, text, views);
}

const CLIMB = /^(?:\.\/)?(?:\.\.\/)+/;

/** Keeps a link that climbs to where kblint cannot follow, such as `../../issues`, pointing the same way. */
export function reclimb(
  { link, file }: Lead,
  now: Link,
  from: string,
  moved: (path: string) => string,
): Edit | undefined {
  const [old, current] = [CLIMB.exec(link.path)?.[0], CLIMB.exec(now.path)?.[0]];
  if (!old || now.path !== link.path || paths.dirname(from) === paths.dirname(file.path)) return undefined;
  const way = paths.relative(paths.dirname(from), moved(paths.join(paths.dirname(file.path), old)));
  const text = `${old.startsWith('./') ? './' : ''}${way && `${way}/`}`;
  if (text === current || !/^[\w./-]*$/.test(text)) return undefined;
  return { start: now.pathStart, end: now.pathStart + old.length, text };
}
