import { isIndexPage, type Link, paths, withoutIndex } from '@kblint/core';
import { isDestination, isMarkdown, withoutExtension } from '@kblint/markdown';
import type { FileLookup, Lookup, NameLookup, UrlLookup } from '../description.ts';
import { isHabitual } from '../infer/habits.ts';
import type { Origin } from '../site/described-site.ts';
import { search } from './follow.ts';
import { endingsOf, homeOfNames, lookupsFor, named, pageAt, pageUrls, startsOf } from './lookups.ts';
import { suitsAllReadings } from './readings.ts';
import { computeUrls, lentUrl } from './routes.ts';
import { spellLike } from './spelling.ts';
import { basePathOf, below, followUrl, joinUrl, spellUrl } from './urls.ts';

// This reads the lookups backwards. `former` is where the target is now, which differs when it is about to be moved.

/** Returns the target without the ending that the lookup would add, unless the link spells its own out. */
function shortened(lookup: FileLookup, link: Link, target: string, origin: Origin): string {
  const dropped = lookup.drops?.exec(link.path)?.[0] ?? '';
  const endings = endingsOf(lookup, origin).filter((ending) => ending && target.endsWith(ending));
  const keepsIndex = isIndexPage(link.path);
  const ending = endings
    .sort((a, b) => b.length - a.length)
    .find((each) => !(each[0] === '/' && (keepsIndex || dropped)));
  const isSpelled = isMarkdown(link.path) || link.path === '';
  const takesEnding = lookup.drops?.test(target) || endingsOf(lookup, origin).includes('');
  return !ending || (isSpelled && takesEnding) ? target : target.slice(0, -ending.length) + dropped;
}

function spellFile(lookup: FileLookup, link: Link, target: string, origin: Origin): string | undefined {
  const { prefix = '', from = 'page' } = lookup;
  const written = link.path.slice(prefix.length);
  const path = shortened(lookup, link, target, origin);
  const starts = startsOf(lookup, written, origin);
  const start = starts.find((folder) => paths.isInside(folder, target)) ?? starts[0];
  if (start === undefined) return undefined;
  const isFolder = link.path.endsWith('/') && !paths.extension(path);
  const place = path.replace(/\/$/, '');
  if (from === 'page')
    return (
      prefix + spellLike({ ...link, path: written }, paths.dirname(origin.path), origin.section.path, place, isFolder)
    );
  return prefix + spellLike({ ...link, path: written }, start, start, place, isFolder);
}

/** This takes `c` from `/a/b/c/` and from `/a/b/c.html`. */
const LAST_NAME = /[^/*]+?(?=(?:\.html|\/)?$)/;

function spellByUrl(lookup: UrlLookup, link: Link, target: string, origin: Origin, former: string): string | undefined {
  const { workspace, site, section } = origin;
  const isRooted = link.path.startsWith('/') || lookup.from === 'top';
  const [pageUrl] = isRooted ? ['/'] : pageUrls(origin);
  if (pageUrl === undefined) return undefined;
  const base = lookup.addsBase === 'always' ? '/' : basePathOf(site.description.base);
  // A link such as `/de/soil/` keeps its reader in that language, also where the page has no translation.
  const written = followUrl(pageUrl, link.path, base, false) ?? '/';
  const isInOwnSection = below(below(written, base) ?? written, section.url ?? '/') !== undefined;
  const url =
    (isInOwnSection ? lentUrl(origin, target, former) : undefined) ?? computeUrls(workspace, site, target, former)[0];
  if (url === undefined) return undefined;
  if (url.includes('*') || pageUrl.includes('*')) {
    // What a build fills in stays as it is written, if the page only gets another name.
    const isRenamed = former !== target && paths.dirname(former) === paths.dirname(target);
    const name = LAST_NAME.exec(url)?.[0];
    return isRenamed && name ? link.path.replace(LAST_NAME, () => name) : undefined;
  }
  const dropped = isMarkdown(target) ? (lookup.drops?.exec(link.path)?.[0] ?? '') : '';
  // A router that leaves `a/index` as it is has no name of a source for `a/`.
  if (dropped && !(url.endsWith('/') && lookup.writes?.('index') === 'index'))
    return spellUrl(
      link,
      pageUrl,
      url.replace(/\/$/, '/index').replace(/\.html$/, '') +
        (isMarkdown(`a${dropped}`) ? paths.extension(target) : dropped),
      base,
    );
  const needsSlash = site.description.trailingSlash === 'exact' && url.endsWith('/');
  if (needsSlash && paths.basename(link.path) === 'index') return spellUrl(link, pageUrl, `${url}index`, base);
  return spellUrl(needsSlash ? { ...link, path: `${link.path}/` } : link, pageUrl, url, base);
}

function spellName(lookup: NameLookup, link: Link, target: string, origin: Origin, former: string): string | undefined {
  if (origin.site.sectionOf(target) !== homeOfNames(lookup, origin.site, origin.section)) return undefined;
  const names = lookup.names(pageAt(origin, target, former));
  const key = lookup.key ?? String;
  const dropped = lookup.drops?.exec(link.path)?.[0] ?? '';
  const written = link.path.slice(0, link.path.length - dropped.length);
  if (lookup.isLabel) return names.some((name) => key(name) === key(written)) ? link.path : undefined;
  const name = names.find((each) => named(lookup, each, origin).every((path) => path === target || path === former));
  // A home page has no name.
  return name ? name + dropped : undefined;
}

/** Returns the path from a page to `target` in the link's style, not yet escaped. One that is not `fit` is passed over. */
export function spell(
  link: Link,
  target: string,
  origin: Origin,
  former: string,
  isFit?: (spelled: Link) => boolean,
): string | undefined {
  const model = link.path === '' ? { ...link, path: paths.basename(target) } : link;
  const lookups = lookupsFor(origin, model).filter(
    ({ refuses }) => !refuses?.(pageAt(origin, target, former), { ...model, path: '' }, pageAt(origin, origin.path)),
  );
  const reading = search(model, origin)?.lookup;
  // What looks like a URL is written as one, unless the site's habit shows that a rewriter reads it otherwise.
  const isUnproven = reading?.rewriter && !paths.extension(model.path) && !isHabitual(model, origin);
  const own = isUnproven ? undefined : reading;
  // A tag keeps a bare name if it can. Otherwise the link keeps its kind, and takes the usual form of that.
  const rank = ({ by }: Lookup) => (by === 'name' && !isDestination(link) ? 0 : by === own?.by ? 1 : 2);
  const spellWith = (lookup: Lookup) => {
    if (lookup.by === 'file') return spellFile(lookup, model, target, origin);
    return lookup.by === 'url'
      ? spellByUrl(lookup, model, target, origin, former)
      : spellName(lookup, model, target, origin, former);
  };
  const spellings = lookups.toSorted((a, b) => rank(a) - rank(b)).flatMap((lookup) => spellWith(lookup) ?? []);
  if (!origin.workspace.kind(target)) return spellings[0];
  // Where the target is there to be found, the spelling is put to the test.
  const byUrl = (path: string, at: Origin) =>
    lookups.flatMap((lookup) =>
      lookup.by === 'url' ? (spellByUrl(lookup, { ...model, path }, target, at, former) ?? []) : [],
    );
  const fromOtherUrls = pageUrls(origin)
    .slice(1)
    .flatMap((url) => byUrl(model.path, { ...origin, url }));
  const tops = model.path.startsWith('/') ? [] : ['/', joinUrl(basePathOf(origin.site.description.base), '')];
  const rooted = tops.flatMap((top) => byUrl(top + model.path, origin));
  const respelled = spellings.flatMap((path) =>
    isIndexPage(path, ['README']) ? [path, `${withoutIndex(withoutExtension(path))}index.html`] : path,
  );
  // An author who wrote a URL gets no name of a source file, where both would do.
  const isSourceName = (path: string) => Number(isMarkdown(path) && !isMarkdown(model.path));
  const relative = [...respelled, ...fromOtherUrls].sort((a, b) => isSourceName(a) - isSourceName(b));
  const working = [...relative, ...rooted].filter((path) => {
    const outcome = search({ ...model, path }, origin);
    return outcome?.result.status === 'found' && outcome.result.path === target && !outcome.refusal;
  });
  if (isFit) return working.find((path) => isFit({ ...model, path }));
  return (
    working.find((path) => suitsAllReadings({ link: { ...model, path }, target, origin }, isMarkdown(model.path))) ??
    working[0]
  );
}
