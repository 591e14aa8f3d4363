import {
  type Anchor,
  type Facts,
  type Link,
  type LinkResolver,
  paths,
  quote,
  type Resolution,
  remember,
  UNCHECKED,
} from '@kblint/core';
import type { XiFacts } from './facts.ts';
import { HeadingFinder } from './heading-finder.ts';
import { EXTENSION, fileOfPage, readTarget } from './targets.ts';

/** The two kinds of place on a page. They share no names: `[#dough]` never reaches a heading. */
class Places {
  readonly headings: readonly Anchor[];
  readonly definitions: readonly Anchor[];
  readonly #finder: HeadingFinder;
  readonly #byName: Map<string, Anchor>;

  constructor({ anchors, data = {} }: Facts) {
    const { headings } = data.xi as XiFacts;
    this.headings = anchors.slice(0, headings.length);
    this.definitions = anchors.slice(headings.length);
    this.#finder = new HeadingFinder(headings);
    this.#byName = new Map(this.definitions.toReversed().map((anchor) => [anchor.id.toLowerCase(), anchor]));
  }

  heading(steps: readonly string[]): Anchor | undefined {
    return this.headings[this.#finder.find(steps) ?? -1];
  }

  definition(name: string): Anchor | undefined {
    return this.#byName.get(name.trim().toLowerCase());
  }
}

const knownPlaces = new WeakMap<Facts, Places>();

const placesOf = (facts: Facts): Places => remember(knownPlaces, facts, () => new Places(facts));

const isWrittenInXi = ({ syntax }: Link) => syntax === 'wikiword' || syntax === 'header';

/** The name in `[#name]` or `[page##name]`. */
function anchorNameIn(fragment: string, link: Link): string | undefined {
  if (link.path === '' && isWrittenInXi(link)) return fragment;
  return fragment.startsWith('#') ? fragment.slice(1) : undefined;
}

const outcome = (path: string, anchor: Anchor | undefined, candidates: readonly Anchor[]): Resolution =>
  anchor ? { status: 'found', path, anchor } : { status: 'missing-anchor', path, candidates };

/** Writes a file's name as the link wrote the last one: with underscores or spaces, and with a capital or not. */
function pageLike(model: string, file: string): string {
  const name = file.slice(0, -EXTENSION.length);
  const page = model.includes('_') ? name : name.replace(/(?<=.)_(?=.)/g, ' ');
  const capitalised = page.charAt(0).toUpperCase() + page.slice(1);
  return /^\p{Lu}/u.test(model) && fileOfPage(capitalised) === file ? capitalised : page;
}

export const resolver: LinkResolver = {
  search: { namesOf: () => [] },

  resolve(link, from, workspace) {
    const path = link.path === '' ? from.path : paths.join(paths.dirname(from.path), fileOfPage(link.path));
    if (!paths.isInside(from.root, path)) return UNCHECKED;
    if (workspace.kind(path) === 'file') return workspace.resolveAnchor(path, link);
    return { status: 'missing-file', path, reason: `expected the file ${quote(fileOfPage(link.path))}` };
  },

  findAnchor(fragment, { path, facts }, link) {
    const places = placesOf(facts);
    const name = anchorNameIn(fragment, link);
    if (name === undefined) {
      const heading = places.heading(fragment.split('#'));
      if (isWrittenInXi(link)) return outcome(path, heading, places.headings);
      // Other languages have one kind of fragment, and may spell a heading such as `C#`.
      return outcome(path, heading ?? places.heading([fragment]) ?? places.definition(fragment), facts.anchors);
    }
    const anchor = places.definition(name);
    if (anchor || !places.heading([name])) return outcome(path, anchor, places.definitions);
    const page = paths.basename(path).slice(0, -EXTENSION.length);
    const reason = `Found no anchor ${quote(`[${name}#]`)}; a link to the heading is written ${quote(`[${page}#${name}]`)}`;
    return { status: 'missing-anchor', path, candidates: [], reason };
  },

  spellPath(link, from, target) {
    if (link.path === '' && target === from.path) return '';
    const file = paths.relative(paths.dirname(from.path), target);
    const page = fileOfPage(link.path) === file ? link.path : pageLike(link.path, file);
    if (fileOfPage(page) !== file || page.includes('#') || readTarget(page)?.kind !== 'page') return undefined;
    // `[#name]` becomes `[page##name]`.
    return link.path === '' ? `${page}#` : page;
  },

  spellFragment({ path, fragment = '' }, { id, kind, title }) {
    if (kind !== 'heading') return path !== '' && fragment.startsWith('#') ? `#${id}` : id;
    // Ids are in lower case, but a link that has capitals gets the heading's.
    return title && /\p{Lu}/u.test(fragment) ? id.slice(0, id.lastIndexOf(title.toLowerCase())) + title : id;
  },
};
