import { type Anchor, byPosition, type Edit, lastAtOrBefore, paths, type Workspace } from '@kblint/core';
import type { Draft } from '../plan/draft.ts';
import { withDetourOf, withDotOf, withLettersOf } from './habits.ts';
import { type Aim, aimOf, marks } from './intended-target.ts';
import type { Stray } from './tracked-links.ts';

/** Whether the link's syntax needs its `./` to be relative at all, in which case that is no mere habit. */
function needsDot({ link, file }: Stray, workspace: Workspace): boolean {
  const beside = paths.join(paths.dirname(file.path), 'sibling.md');
  return file.language.links?.spellPath?.({ ...link, path: '../' }, file, beside, workspace)?.startsWith('./') ?? false;
}

/** A link within a page shows no style, so it takes the site's. */
function* styledSpellings(
  { link, file, aim }: Stray,
  text: string,
  draft: Draft,
  workspace: Workspace,
): Iterable<Edit> {
  if (!file.language.write?.structure?.patternOf?.(link, text)) return;
  for (const { path, syntax = link.syntax, before = '', after = '' } of draft.linkPatterns) {
    const spelled = file.language.links?.spellPath?.({ ...link, path, syntax }, file, aim.page, workspace);
    if (spelled) yield { start: link.pathStart, end: link.pathEnd, text: before + spelled + after };
  }
}

function* pathSpellings(stray: Stray, text: string, before: Workspace, after: Workspace): Iterable<Edit> {
  const { link, file, aim, lead } = stray;
  const { links, write } = file.language;
  const range = { start: link.pathStart, end: link.pathEnd };
  const written = text.slice(range.start, range.end);
  const spellBefore = (target: string) => lead && links?.spellPath?.(lead.link, lead.file, target, before);
  const usual = lead?.resolution.status === 'found' ? spellBefore(lead.resolution.path) : undefined;
  // Only the old files show in what style a link was meant; only the new ones show what it must say now.
  const isInPlace = lead?.file.path === file.path && link.path !== '';
  const spellings = [isInPlace ? spellBefore(aim.page) : undefined, links?.spellPath?.(link, file, aim.page, after)];
  for (const spelled of spellings) {
    if (spelled === undefined) continue;
    let habitual = withLettersOf(written, usual, spelled);
    if (isInPlace) habitual = withDetourOf(written, usual, habitual);
    if (written.startsWith('./') && !needsDot(stray, after)) habitual = withDotOf(written, habitual);
    yield { ...range, text: habitual };
    // A link that does not work cannot show that the first spelling failed.
    if (aim.status === 'found' || habitual !== written) yield { ...range, text: spelled };
  }
  const widened = write?.structure?.widenLink?.(link, file, aim.page, after);
  if (widened) yield { start: link.start, end: link.end, text: widened };
}

const sortedAnchors = (workspace: Workspace, path: string) => workspace.file(path)?.facts.anchors.toSorted(byPosition);

function anchorAt(workspace: Workspace, place: Aim['place']): Anchor | undefined {
  if (!place) return undefined;
  const anchors = workspace.view(sortedAnchors, place.path) ?? [];
  const last = lastAtOrBefore(anchors, place.offset, ({ start }) => start);
  // A heading may start where an anchor inside it does.
  return [anchors[last], anchors[last - 1]].find((anchor) => anchor && marks(anchor, place));
}

const keyOf = ({ start, end, title }: Anchor) => `${start} ${end} ${title}`;
const pageAnchors = new WeakMap<readonly Anchor[], Map<string, Anchor>>();

/** An anchor with the id that it has on the page that a link leads to, which counts included files too. */
function asOnPage(own: Anchor, { link, file }: Stray, after: Workspace): Anchor {
  const miss = after.resolve({ ...link, fragment: 'kblint-no-such-anchor' }, file);
  if (miss.status !== 'missing-anchor' || !miss.candidates) return own;
  const byKey = pageAnchors.get(miss.candidates) ?? new Map(miss.candidates.map((each) => [keyOf(each), each]));
  pageAnchors.set(miss.candidates, byKey);
  return byKey.get(keyOf(own)) ?? own;
}

function* fragmentSpellings(stray: Stray, text: string, draft: Draft, after: Workspace): Iterable<Edit> {
  const { link, file, lead, aim } = stray;
  const before = draft.project.workspace;
  const own = anchorAt(after, aim.place);
  if (!own || !lead) return;
  const target = asOnPage(own, stray, after);
  const spell = (anchor: Anchor, fragment = link.fragment) =>
    file.language.links?.spellFragment?.({ ...lead.link, path: link.path, fragment }, anchor, lead.file, before) ??
    anchor.id;
  const { fragmentStart: start, fragmentEnd: end, pathEnd } = link;
  if (start === undefined || end === undefined) {
    const at = file.language.write?.structure?.tagEnd?.(link, text) ?? pathEnd;
    yield { start: at, end: at + (text[at] === '#' ? 1 : 0), text: `#${spell(target)}` };
    return;
  }

  // In a way through several headings, as `Parent#Child`, each step follows its own.
  const steps = lead.link.fragment?.split('#') ?? [];
  const respelled = text
    .slice(start, end)
    .split('#')
    .map((written, index) => {
      const resolution = before.resolve({ ...lead.link, fragment: steps.slice(0, index + 1).join('#') }, lead.file);
      const old = resolution.status === 'found' ? resolution.anchor : undefined;
      const next =
        steps.length === 1 ? target : anchorAt(after, aimOf(draft, { ...lead, resolution }, file.path)?.place);
      if (!old || !next || (steps.length > 1 && old.title === next.title)) return written;
      const [usual, spelled = ''] = [old, next].map((anchor) => spell(anchor, steps[index]).split('#').at(-1));
      return withLettersOf(written, usual, spelled);
    });
  for (const each of [respelled.join('#'), spell(target), spell(target, steps.at(-1))])
    yield { start, end, text: each };
  if (/^[\w.:-]+$/.test(target.id)) yield { start, end, text: target.id };
}

/** Ways to mend a link in `text`, best first. The file is put right before the fragment is. */
export function* respellings(stray: Stray, text: string, draft: Draft, after: Workspace): Iterable<Edit> {
  const { link, resolution, aim } = stray;
  const hasFile = resolution.status === 'found' || resolution.status === 'missing-anchor';
  const isElsewhere = !hasFile || resolution.path !== aim.page;
  if (link.path === '' && (aim.isWhole || aim.page !== stray.file.path))
    yield* styledSpellings(stray, text, draft, after);
  if (isElsewhere) yield* pathSpellings(stray, text, draft.project.workspace, after);
  if (aim.isWhole && link.fragmentStart && link.fragmentEnd)
    yield { start: link.fragmentStart - 1, end: link.fragmentEnd, text: '' };
  yield* fragmentSpellings(stray, text, draft, after);
}
