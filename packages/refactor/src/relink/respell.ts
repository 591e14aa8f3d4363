import { type Anchor, byPosition, type Edit, lastAtOrBefore, paths, type Workspace } from '@kblint/core';
import type { Preview } from '../plan/preview.ts';
import { withDetourOf, withDotOf, withLettersOf } from './habits.ts';
import { coversPosition, type IntendedTarget, intendedTargetOf } from './intended-target.ts';
import type { MisdirectedLink } from './tracked-links.ts';

/** Tells whether the link's syntax needs its `./` to be relative at all, in which case that is no mere habit. */
function needsDot({ link, file }: MisdirectedLink, workspace: Workspace): boolean {
  const beside = paths.join(paths.dirname(file.path), 'sibling.md');
  return file.language.links?.spellPath?.({ ...link, path: '../' }, file, beside, workspace)?.startsWith('./') ?? false;
}

/** A link within a page shows no style, so it takes the site's. */
function* styledSpellings({ link, file, intended }: MisdirectedLink, text: string, preview: Preview): Iterable<Edit> {
  if (!file.language.write?.structure?.patternOf?.(link, text)) return;
  for (const { path, syntax = link.syntax, before = '', after = '' } of preview.draft.linkPatterns) {
    const spelled = file.language.links?.spellPath?.({ ...link, path, syntax }, file, intended.page, preview.after);
    if (spelled) yield { start: link.pathStart, end: link.pathEnd, text: before + spelled + after };
  }
}

function* pathSpellings(misdirected: MisdirectedLink, text: string, { before, after }: Preview): Iterable<Edit> {
  const { link, file, intended, oldLink, move } = misdirected;
  const { links, write } = file.language;
  const range = { start: link.pathStart, end: link.pathEnd };
  const written = text.slice(range.start, range.end);
  const spellBefore = (target: string) => oldLink && links?.spellPath?.(oldLink.link, oldLink.file, target, before);
  const usual = oldLink?.resolution.status === 'found' ? spellBefore(oldLink.resolution.path) : undefined;
  // Only the old files show in what style a link was meant; only the new ones show what it must say now.
  const isInPlace = oldLink?.file.path === file.path && link.path !== '';
  const spellings = [
    isInPlace ? spellBefore(intended.page) : undefined,
    move && links?.respellPath?.(...move),
    links?.spellPath?.(link, file, intended.page, after),
  ];
  for (const spelled of spellings) {
    if (spelled === undefined) continue;
    let habitual = withLettersOf(written, usual, spelled);
    if (isInPlace) habitual = withDetourOf(written, usual, habitual);
    if (written.startsWith('./') && !needsDot(misdirected, after)) habitual = withDotOf(written, habitual);
    yield { ...range, text: habitual };
    // A link that does not work cannot show that the first spelling failed.
    if (intended.status === 'found' || habitual !== written) yield { ...range, text: spelled };
  }
  const widened = write?.structure?.widenLink?.(link, file, intended.page, after);
  if (widened) yield { start: link.start, end: link.end, text: widened };
}

const sortedAnchors = (workspace: Workspace, path: string) => workspace.file(path)?.facts.anchors.toSorted(byPosition);

function anchorAt(workspace: Workspace, position: IntendedTarget['position']): Anchor | undefined {
  if (!position) return undefined;
  const anchors = workspace.view(sortedAnchors, position.path) ?? [];
  const last = lastAtOrBefore(anchors, position.offset, ({ start }) => start);
  // A heading may start where an anchor inside it does.
  return [anchors[last], anchors[last - 1]].find((anchor) => anchor && coversPosition(anchor, position));
}

const keyOf = ({ start, end, title }: Anchor) => `${start} ${end} ${title}`;
const pageAnchors = new WeakMap<readonly Anchor[], Map<string, Anchor>>();

/** Returns an anchor with the id that it has on the page that a link leads to, which counts included files too. */
function asOnPage(own: Anchor, { link, file }: MisdirectedLink, after: Workspace): Anchor {
  const miss = after.resolve({ ...link, fragment: 'kblint-no-such-anchor' }, file);
  if (miss.status !== 'missing-anchor' || !miss.candidates) return own;
  const byKey = pageAnchors.get(miss.candidates) ?? new Map(miss.candidates.map((each) => [keyOf(each), each]));
  pageAnchors.set(miss.candidates, byKey);
  return byKey.get(keyOf(own)) ?? own;
}

function* fragmentSpellings(misdirected: MisdirectedLink, text: string, preview: Preview): Iterable<Edit> {
  const { link, file, oldLink, intended } = misdirected;
  const { draft, before, after } = preview;
  const own = anchorAt(after, intended.position);
  if (!own || !oldLink) return;
  const target = asOnPage(own, misdirected, after);
  const spell = (anchor: Anchor, fragment = link.fragment) =>
    file.language.links?.spellFragment?.(
      { ...oldLink.link, path: link.path, fragment },
      anchor,
      oldLink.file,
      before,
    ) ?? anchor.id;
  const { fragmentStart: start, fragmentEnd: end, pathEnd } = link;
  if (start === undefined || end === undefined) {
    const at = file.language.write?.structure?.tagEnd?.(link, text) ?? pathEnd;
    yield { start: at, end: at + (text[at] === '#' ? 1 : 0), text: `#${spell(target)}` };
    return;
  }

  // In a way through several headings, as `Parent#Child`, each step follows its own.
  const steps = oldLink.link.fragment?.split('#') ?? [];
  const respelled = text
    .slice(start, end)
    .split('#')
    .map((written, index) => {
      const resolution = before.resolve(
        { ...oldLink.link, fragment: steps.slice(0, index + 1).join('#') },
        oldLink.file,
      );
      const old = resolution.status === 'found' ? resolution.anchor : undefined;
      const next =
        steps.length === 1
          ? target
          : anchorAt(after, intendedTargetOf(draft, { ...oldLink, resolution }, file.path)?.position);
      if (!old || !next || (steps.length > 1 && old.title === next.title)) return written;
      const [usual, spelled = ''] = [old, next].map((anchor) => spell(anchor, steps[index]).split('#').at(-1));
      return withLettersOf(written, usual, spelled);
    });
  for (const each of [respelled.join('#'), spell(target), spell(target, steps.at(-1))])
    yield { start, end, text: each };
  if (/^[\w.:-]+$/.test(target.id)) yield { start, end, text: target.id };
}

/** Yields ways to respell a link in `text`, best first. The file is put right before the fragment is. */
export function* respellings(misdirected: MisdirectedLink, text: string, preview: Preview): Iterable<Edit> {
  const { link, resolution, intended, isUnsure } = misdirected;
  const hasFile = resolution.status === 'found' || resolution.status === 'missing-anchor';
  const isElsewhere = !hasFile || resolution.path !== intended.page;
  if (link.path === '' && (intended.isWhole || intended.page !== misdirected.file.path))
    yield* styledSpellings(misdirected, text, preview);
  if (isElsewhere || isUnsure) yield* pathSpellings(misdirected, text, preview);
  if (intended.isWhole && link.fragmentStart && link.fragmentEnd)
    yield { start: link.fragmentStart - 1, end: link.fragmentEnd, text: '' };
  yield* fragmentSpellings(misdirected, text, preview);
}
