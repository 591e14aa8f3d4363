import {
  type Anchor,
  isUnchecked,
  LIMITS,
  type Link,
  paths,
  quote,
  type Resolution,
  type Workspace,
  type WorkspaceFile,
} from '@kblint/core';
import { exactKey, GITHUB_SLUGS, type MarkdownAnchor, Slugger } from '@kblint/markdown';
import { callGap, fitsPieces, mayWrite } from '../infer/components.ts';
import { layoutIds } from '../infer/templates.ts';
import type { DescribedSite } from '../site/described-site.ts';
import { LOOSE_SLUGS, NO_SLUGS, OWN_SLUGS } from '../site/slugs.ts';
import { githubResolver } from './github.ts';
import { lendsText } from './includes.ts';
import { follow, publisherOf } from './reader.ts';

/** Every link to one anchor shares this resolution. */
interface Entry {
  status: 'found';
  path: string;
  anchor: MarkdownAnchor;
  /** This included file lends it. */
  anchorPath?: string;
}

/** This is a page with all that it includes. */
interface Expansion {
  /** They come in reading order. */
  entries: Entry[];
  files: WorkspaceFile[];
  /** These included files are no documents. */
  templates: string[];
  /** This says why it may have any id. */
  open?: string;
}

function expand(workspace: Workspace, page: WorkspaceFile): Expansion {
  const expansion: Expansion = { entries: [], files: [], templates: [] };
  const add = (file: WorkspaceFile | undefined, depth: number) => {
    if (!file || depth > LIMITS.includeDepth) expansion.open ??= 'a file that the page includes cannot be read';
    if (!file || expansion.files.includes(file) || depth > LIMITS.includeDepth) return;
    expansion.files.push(file);
    if (file.facts.unknownAnchors) expansion.open ??= 'a part of the page is written by the build';
    const parts = [...file.facts.anchors, ...file.facts.links.filter(lendsText)].sort((a, b) => a.start - b.start);
    for (const part of parts) {
      if ('id' in part) {
        expansion.entries.push({
          status: 'found',
          path: page.path,
          anchor: part,
          anchorPath: file === page ? undefined : file.path,
        });
        continue;
      }
      const resolution = follow(part, file, workspace);
      if (isUnchecked(resolution)) expansion.open ??= `the page includes ${quote(part.path)}, which is not here`;
      else if (resolution.status !== 'found') continue;
      else if (workspace.isDocument(resolution.path)) add(workspace.file(resolution.path), depth + 1);
      else expansion.templates.push(resolution.path);
    }
  };
  add(page, 0);
  return expansion;
}

interface AnchorTable extends Expansion {
  byKey: Map<string, Entry>;
  byTitle?: Map<string | undefined, Anchor>;
  candidates: readonly Anchor[];
}

const slugsOn = (page: WorkspaceFile) => page.syntax?.ids ?? GITHUB_SLUGS;

function tableOf(workspace: Workspace, path: string): AnchorTable {
  const page = workspace.file(path) as WorkspaceFile;
  const slugs = slugsOn(page);
  const expansion = expand(workspace, page);
  const isPublished = ({ anchor }: Entry) => anchor.kind !== 'heading' || anchor.explicit;
  const entries = slugs === NO_SLUGS ? expansion.entries.filter(isPublished) : expansion.entries;
  const { key = exactKey } = slugs;
  const byKey = new Map<string, Entry>();
  const add = (id: string, entry: Entry) => byKey.has(key(id)) || byKey.set(key(id), entry);
  for (const entry of entries) if (!entry.anchorPath) add(entry.anchor.id, entry);
  const borrows = entries.some(({ anchorPath }) => anchorPath);
  if (borrows) {
    // Included headings get their ids from the page's host, and count among its repeats.
    const slugger = new Slugger(slugs);
    for (const entry of entries) {
      const { anchor } = entry;
      const id = anchor.title === undefined || anchor.explicit ? anchor.id : slugger.next(anchor.title);
      add(id, { ...entry, anchor: { ...anchor, id } });
    }
  }
  const candidates =
    borrows || slugs === NO_SLUGS ? Array.from(byKey.values(), ({ anchor }) => anchor) : page.facts.anchors;
  for (const entry of entries) for (const id of [entry.anchor.id, ...(entry.anchor.aliases ?? [])]) add(id, entry);
  return { byKey, candidates, ...expansion };
}

const NON_LATIN_LETTER = /(?!\p{sc=Latin})\p{L}/u;

const isSupplied = (id: string, { description, root }: DescribedSite, workspace: Workspace) =>
  description.suppliedIds?.test(id) ||
  description.layouts?.some((folder) => workspace.view(layoutIds, paths.join(root, folder)).has(id));

/** Says why a page may have an id that its text lacks, if it may. */
function gapFor(id: string, page: WorkspaceFile, table: AnchorTable, workspace: Workspace): string | undefined {
  const { files, templates, open, candidates } = table;
  if (open) return open;
  if (files.some(({ facts }) => facts.partialIds?.some((pieces) => fitsPieces(pieces, id))))
    return 'a template completes a heading or id of the page';
  const site = publisherOf(page);
  if (!site) return undefined;
  if (site.fault) return `${quote(paths.basename(site.fault.path))} cannot be read`;
  if (
    [LOOSE_SLUGS, OWN_SLUGS].includes(slugsOn(page)) &&
    candidates.some(({ title = '' }) => NON_LATIN_LETTER.test(title))
  )
    return "the site's own slug function may spell a heading so";
  const view = site.files(workspace).pageIn(site.sectionOf(page.path)?.path ?? site.root, page.path);
  const gap = site.description.idGaps?.find((each) => each !== false && each?.when(id, view));
  if (gap) return gap.reason;
  const question = { id, site, workspace, headings: candidates };
  const template = templates.find((path) => mayWrite(question, path, { name: '', values: [] }, page.path));
  if (template) return `${quote(paths.basename(template))} may make it`;
  for (const { path, facts } of files) {
    for (const call of facts.calls ?? []) {
      const reason = callGap(question, call, path);
      if (reason) return reason;
    }
  }
  return undefined;
}

/** Finds a fragment among the ids of a page and of all that it includes. */
export function findAnchor(written: string, target: WorkspaceFile, link: Link, workspace: Workspace): Resolution {
  const { path } = target;
  const site = publisherOf(target);
  const { key = exactKey } = slugsOn(target);
  const table = workspace.view(tableOf, path);
  const { byKey, candidates } = table;
  const missing: Resolution = { status: 'missing-anchor', path, candidates };
  const byId = (id: string): Resolution => {
    const entry = byKey.get(key(id));
    const isGuess = entry && slugsOn(target).isGuess?.(entry.anchor);
    if (entry)
      return isGuess ? { ...entry, unchecked: "only the site's own slug function knows the heading's id" } : entry;
    if (/^(?:top)?$/i.test(id) || (site && isSupplied(id, site, workspace))) return { status: 'found', path };
    const unchecked = gapFor(id, target, table, workspace);
    return unchecked ? { status: 'found', path, unchecked } : missing;
  };
  const byTitle = (title: string): Resolution | undefined => {
    table.byTitle ??= new Map(candidates.toReversed().map((anchor) => [anchor.title, anchor]));
    // The link may repeat the heading's markup.
    const anchor = table.byTitle.get(title) ?? table.byTitle.get(title.replace(/[`*]/g, ''));
    return anchor && { status: 'found', path, anchor };
  };
  // What follows `:~:` tells the browser which words to highlight.
  const [fragment = ''] = written.split(':~:');
  const resolver = site ? site.description.resolver : githubResolver;
  return resolver?.findAnchor?.(fragment, { byId, byTitle, missing }, link, target, workspace) ?? byId(fragment);
}
