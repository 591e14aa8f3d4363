import type { Document, Edit } from '@kblint/core';
import type { Project } from '@kblint/project';
import { type Element, nodesOf, parseSelector, type Selector, select } from '@kblint/selectors';
import { addressOf } from '../address.ts';
import { type Answer, findDocuments, openEach } from '../documents.ts';
import { type Position, positionOf, sectionsAt } from '../sections.ts';
import { detailsOf, type MatchDetails } from './details.ts';
import { editedSource, liftedSource, neededDefinitions } from './excerpt.ts';
import { tableSource } from './table-source.ts';

export interface Match extends Position, MatchDetails {
  path: string;
  /** Of the section that holds the match, or is it. */
  address: string;
  source: string;
  /** The source of the link and footnote definitions that `source` needs and lacks. */
  definitions: string[];
}

/** All the matches of one document, as text in its language. */
export interface Excerpt {
  path: string;
  source: string;
}

function sourceOf(document: Document, element: Element, edits: readonly Edit[]): string {
  if (element.type === 'tableCut') return tableSource(document, element, edits);
  if (element.type === 'root') return editedSource(document, { start: 0, end: document.text.length }, edits).trimEnd();
  return (
    element.type === 'section' ? editedSource(document, element, edits) : liftedSource(document, element, edits)
  ).trimEnd();
}

function matchesIn(project: Project, document: Document, selector: Selector): Match[] {
  const { elements, rewrites } = select(document, selector);
  const edits = rewrites.edits();
  const path = project.relative(document.path);
  return elements.map((element) => ({
    path,
    address: addressOf(project, document, sectionsAt(document, element.start).at(-1)),
    ...positionOf(document, element),
    ...detailsOf(document, element, rewrites),
    source: sourceOf(document, element, edits),
    definitions: neededDefinitions(document, nodesOf(element)).map((node) => liftedSource(document, node, edits)),
  }));
}

function excerptOf(project: Project, document: Document, selector: Selector): Excerpt[] {
  const { elements, rewrites } = select(document, selector);
  if (elements.length === 0) return [];
  const edits = rewrites.edits();
  const matches = elements.map((element) => sourceOf(document, element, edits)).join('\n\n---\n\n');
  const needed = neededDefinitions(document, elements.flatMap(nodesOf));
  // A link's definition cannot follow a footnote's without a blank line.
  const links = needed.filter(({ type }) => type === 'definition').map((node) => liftedSource(document, node, edits));
  const notes = needed.filter(({ type }) => type !== 'definition').map((node) => liftedSource(document, node, edits));
  const blocks = [matches, links.join('\n')].concat(notes).filter(Boolean);
  return [
    { path: project.relative(document.path), source: `${blocks.map((block) => block.trimEnd()).join('\n\n')}\n` },
  ];
}

async function eachDocument<Item>(
  project: Project,
  selector: string,
  patterns: readonly string[],
  find: (project: Project, document: Document, selector: Selector) => Item[],
) {
  const steps = parseSelector(selector);
  const { files, failures } = await findDocuments(project, patterns);
  const found: Item[][] = [];
  for await (const { document } of openEach(project, files, failures)) found.push(find(project, document, steps));
  return { found: found.flat(), searched: files.length, failures };
}

/** What a selector finds, one record to a match. A bad selector throws a `UserError` with a caret. */
export async function query(
  project: Project,
  selector: string,
  patterns: readonly string[] = [],
): Promise<Answer & { matches: Match[] }> {
  const { found, failures } = await eachDocument(project, selector, patterns, matchesIn);
  return { matches: found, failures };
}

/** What a selector finds, as one text to a document: the matches, and then the definitions that they need. */
export async function queryText(
  project: Project,
  selector: string,
  patterns: readonly string[] = [],
): Promise<Answer & { excerpts: Excerpt[]; searched: number }> {
  const { found, ...rest } = await eachDocument(project, selector, patterns, excerptOf);
  return { excerpts: found, ...rest };
}
