import { type AnchorFacts, byPosition, type Document, detached, emptyFacts, type Facts } from '@kblint/core';
import { syntaxOf } from '../dialects/index.ts';
import { extensionsOf } from '../extensions/index.ts';
import { marksOf } from '../host-syntax/mask.ts';
import { anchorsOf } from './anchors.ts';
import { callsOf, hasTemplateLogic, partialIdsOf } from './calls.ts';
import { linksOf } from './links.ts';

function tagsOf(document: Document): string[] {
  const listed = document.frontmatter?.tags;
  const names = (typeof listed === 'string' ? listed.split(listed.includes(',') ? ',' : ' ') : [listed].flat())
    .filter((tag) => typeof tag === 'string' || typeof tag === 'number')
    .map((tag) => String(tag).trim().replace(/^#/, ''));
  const all = names.concat(document.nodes('tag').map(({ name }) => name));
  return Array.from(new Set(all.filter(Boolean))).map(detached);
}

/** Completes some facts with the title, the anchors and whatever the host adds. */
function withAnchors(document: Document, { links, tags, data }: Facts): Facts {
  const { frontmatter } = document;
  const { anchors, ids } = anchorsOf(document);
  const heading = anchors.find(({ title }) => title);
  const title = typeof frontmatter?.title === 'string' && frontmatter.title ? frontmatter.title : heading?.title;
  const facts: Facts = { title, anchors, links, ids, tags, frontmatter, data };
  if (marksOf(document).some(({ generates, inCode }) => generates && !inCode)) facts.unknownAnchors = true;
  if (hasTemplateLogic(document)) facts.ids = [];
  const [calls, partialIds] = [callsOf(document), partialIdsOf(document)];
  if (calls) facts.calls = calls;
  if (partialIds) facts.partialIds = partialIds;
  for (const { addFacts } of extensionsOf(syntaxOf(document.file))) addFacts?.(document, facts);
  // The copies have no spare room, which a list that has grown does.
  facts.anchors = facts.anchors.toSorted(byPosition);
  facts.links = facts.links.toSorted(byPosition);
  facts.ids = facts.ids.toSorted(byPosition);
  return facts;
}

export const anchorFacts = (document: Document): AnchorFacts => withAnchors(document, emptyFacts());

export const markdownFacts = (document: Document): Facts =>
  withAnchors(document, {
    ...emptyFacts(),
    links: linksOf(document),
    tags: tagsOf(document),
  });
