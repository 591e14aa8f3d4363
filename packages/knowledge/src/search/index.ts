import { compareText, type Document, lazyImport, UserError } from '@kblint/core';
import type { Project } from '@kblint/project';
import type MiniSearch from 'minisearch';
import { addressOf } from '../address.ts';
import { type Answer, findDocuments, openEach, wholeOf } from '../documents.ts';
import { type Position, positionOf } from '../sections.ts';
import { type Passage, passagesBySection } from './passages.ts';
import { snippetOf } from './snippet.ts';
import { fold, type QueryWord, queryPhrases, queryWords, singleSpaced, termsOf } from './terms.ts';

const miniSearch = lazyImport<typeof MiniSearch>('minisearch');

export const DEFAULT_LIMIT = 10;
const BOOSTS = { title: 3, summary: 2, body: 1 };

interface Found extends Position {
  address: string;
  path: string;
  /** The section's, or for the text outside all sections, the document's. */
  title?: string;
}

export interface Hit extends Found {
  /** It compares the hits of one search, and nothing else. */
  score: number;
  snippet: string;
  matchLine: number;
}

/** A section that may match. The fields are folded. */
interface Candidate extends Record<keyof typeof BOOSTS, string> {
  found: Found;
  passages: Passage[];
}

function* candidatesIn(project: Project, document: Document, mayMatch: (folded: string) => boolean) {
  for (const [section, passages] of passagesBySection(document)) {
    const body = fold(
      passages.map(({ text, isHeading }) => (isHeading && text === section?.title ? '' : text)).join('\n'),
    );
    const ownTitle = section?.title ?? document.anchorFacts.title;
    // A document's title is often its first heading, which should be one hit and not two.
    const isBorrowed = !section && ownTitle === document.outline[0]?.title;
    const title = isBorrowed ? '' : fold(ownTitle ?? '');
    const summary = fold(section?.summary ?? '');
    if (!mayMatch(`${title}\n${summary}\n${body}`)) continue;
    const found = {
      address: addressOf(project, document, section),
      path: project.relative(document.path),
      title: ownTitle,
      ...positionOf(document, section ?? wholeOf(document)),
    };
    yield { title, summary, body, found, passages } satisfies Candidate;
  }
}

/** BM25 over an index of the query's terms alone, which is a small part of the work of a whole one. */
function rank(candidates: readonly Candidate[], words: readonly QueryWord[]) {
  const terms = new Set(words.flatMap((word) => word.terms));
  const prefixes = words.filter(({ isPrefix }) => isPrefix).map(({ text }) => text);
  const index = new (miniSearch())({
    fields: Object.keys(BOOSTS),
    tokenize: termsOf,
    processTerm: (term) => (terms.has(term) || prefixes.some((prefix) => term.startsWith(prefix))) && term,
  });
  index.addAll(candidates.map((candidate, id) => ({ ...candidate, id })));
  const queries = words.map(({ terms, isPrefix }) => ({
    queries: terms,
    combineWith: 'AND' as const,
    prefix: isPrefix,
  }));
  return index
    .search({ queries, combineWith: 'OR' }, { boost: BOOSTS, tokenize: (term) => [term] })
    .map(({ id, score }) => ({ ...(candidates[id] as Candidate), score }))
    .sort((a, b) => b.score - a.score || compareText(a.found.path, b.found.path) || a.found.line - b.found.line);
}

/** The sections that have any word of the query and every phrase in quotes, best first. */
export async function search(
  project: Project,
  query: string,
  patterns: readonly string[] = [],
  { limit = DEFAULT_LIMIT }: { limit?: number } = {},
): Promise<Answer & { total: number; hits: Hit[] }> {
  const words = queryWords(query);
  if (words.length === 0) throw new UserError(`There is no word in "${query}" to search for. Give letters or digits.`);
  const phrases = queryPhrases(query);
  const mayMatch = (text: string) =>
    words.some(({ terms }) => terms.every((term) => text.includes(term))) &&
    phrases.every((phrase) => singleSpaced(text).includes(phrase));

  const { files, failures } = await findDocuments(project, patterns);
  const candidates: Candidate[] = [];
  for await (const { document } of openEach(project, files, failures)) {
    for (const candidate of candidatesIn(project, document, mayMatch)) candidates.push(candidate);
  }
  const ranked = rank(candidates, words);
  const hits = ranked.slice(0, limit).map(({ found, passages, score }) => ({
    ...found,
    score: Number(score.toPrecision(4)),
    ...snippetOf(passages, words),
  }));
  return { total: ranked.length, hits, failures };
}
