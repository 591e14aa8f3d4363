import { type Link, paths, quote, type Resolution, unchecked } from '@kblint/core';
import { isMarkdown } from '@kblint/markdown';
import type { Lookup } from '../description.ts';
import type { Origin } from '../site/described-site.ts';
import { missing } from './files.ts';
import { type LookupResult, lookUp, lookupsFor, pageAt } from './lookups.ts';
import { openInclude } from './parts.ts';

type Found = Extract<LookupResult, { status: 'found' }>;

export interface Outcome {
  /** This lookup found the file, or else the link seems to be written for it. */
  lookup: Lookup;
  result: LookupResult;
  /** This says why a file that is there does not count. */
  refusal?: string;
}

/** This fits `.png` and `.pdf`, but neither `.html` nor the end of `v1.2`. */
const FILE_ENDING = /\.(?!html$)[a-z]\w{1,4}$/i;

const namesFile = ({ path, kind }: Link) =>
  isMarkdown(path) || (!path.startsWith('/') && (kind !== 'link' || FILE_ENDING.test(path)));

/** Takes a link through the site's lookups. Returns nothing if none is for such a link. */
export function search(link: Link, origin: Origin): Outcome | undefined {
  const failures: Outcome[] = [];
  for (const lookup of lookupsFor(origin, link)) {
    const result = lookUp(lookup, link, origin);
    const isFound = result.status === 'found';
    const isLent =
      isFound &&
      origin.section.fallback !== undefined &&
      paths.isInside(paths.join(origin.site.root, origin.section.fallback), result.path);
    const refusal =
      isFound && !isLent ? lookup.refuses?.(pageAt(origin, result.path), link, pageAt(origin, origin.path)) : undefined;
    if (isFound && !refusal && !result.isPattern && !result.guess && !result.rewriter) return { lookup, result };
    // What a rewriter fails to find says nothing about the link.
    if (!lookup.rewriter || (isFound && !refusal)) failures.push({ lookup, result, refusal });
  }
  const wanted = namesFile(link) ? 'file' : 'url';
  return (
    failures.find(({ result, refusal }) => result.status === 'found' && !refusal) ??
    failures.find(({ refusal }) => refusal) ??
    failures.find(({ lookup }) => lookup.by === wanted) ??
    failures[0]
  );
}

/** Finishes a link whose file is there. */
export function open(link: Link, { lookup, refusal }: Outcome, found: Found, { workspace, site }: Origin): Resolution {
  const { path, namesakes = [], guess, isPattern } = found;
  const name = (each: string) => quote(paths.relative(site.root, each));
  if (refusal) return missing(path, link, refusal);
  if (isPattern) return unchecked(`only a build knows which pages ${name(path)} makes`);
  if (guess) {
    return unchecked('a build step may copy them from there', {
      name: 'links to files that only the original has',
      remedy: 'give the translation a "fallback" under "sites"',
    });
  }
  if (namesakes.length > 1) return { status: 'ambiguous', path, candidates: namesakes };
  if (link.kind === 'include')
    return openInclude(path, link, workspace, lookup.by === 'file' ? lookup.parts : undefined);
  // A page that is no document has its anchors among the facts of the navigation.
  const page = link.fragment && !workspace.isDocument(path) ? workspace.file(path) : undefined;
  const inPage =
    page?.facts.anchors[0] && page.language.links?.findAnchor?.(link.fragment ?? '', page, link, workspace);
  if (inPage) return inPage;
  if (lookup.by !== 'name' || !lookup.isLabel || link.fragment) return workspace.resolveAnchor(path, link);
  const place = workspace.resolveAnchor(path, { ...link, fragment: link.path });
  return place.status === 'found' && !place.unchecked ? place : { status: 'found', path };
}
