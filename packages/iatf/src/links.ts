import { type Anchor, type Facts, type LinkResolver, quote, remember, UNCHECKED } from '@kblint/core';
import { hostedMarkdown as markdown } from '@kblint/sites';
import { isSectionAnchor, REFERENCE_SYNTAX } from './facts.ts';

const knownSections = new WeakMap<Facts, { all: Anchor[]; byId: Map<string, Anchor> }>();

const sectionsOf = (facts: Facts) =>
  remember(knownSections, facts, () => {
    const all = facts.anchors.filter(isSectionAnchor);
    return { all, byId: new Map(all.toReversed().map((anchor) => [anchor.id, anchor])) };
  });

/** `{@id}` reaches the sections of its own file. All other links are Markdown's, and may name headings too. */
export const resolver: LinkResolver = {
  search: markdown.links?.search,

  resolve(link, from, workspace) {
    if (link.syntax !== REFERENCE_SYNTAX) return markdown.links?.resolve(link, from, workspace) ?? UNCHECKED;
    const { fragment = '' } = link;
    const { all, byId } = sectionsOf(from.facts);
    const anchor = byId.get(fragment);
    if (anchor) return { status: 'found', path: from.path, anchor };
    const reason = `Found no section ${quote(fragment)} in this file`;
    return { status: 'missing-anchor', path: from.path, candidates: all, reason };
  },

  findAnchor(fragment, target, link, workspace) {
    const anchor = sectionsOf(target.facts).byId.get(fragment);
    if (anchor) return { status: 'found', path: target.path, anchor };
    return markdown.links?.findAnchor?.(fragment, target, link, workspace) ?? UNCHECKED;
  },

  spellPath(link, from, target, workspace) {
    if (link.syntax !== REFERENCE_SYNTAX) return markdown.links?.spellPath?.(link, from, target, workspace);
    return target === from.path ? '' : undefined;
  },

  spellFragment: (link, anchor, from) =>
    isSectionAnchor(anchor) ? anchor.id : (markdown.links?.spellFragment?.(link, anchor, from) ?? anchor.id),
};
