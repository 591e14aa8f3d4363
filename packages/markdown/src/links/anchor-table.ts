import { type Anchor, LIMITS, type Link, type Resolution, type Workspace, type WorkspaceFile } from '@kblint/core';
import type { MarkdownAnchor } from '../facts/anchors.ts';
import { exactKey, Slugger } from '../facts/slugs.ts';
import { flavorOf, readerOf } from '../flavors/index.ts';
import { lendsText } from './includes.ts';

/** The resolution of every link to one anchor. */
interface Entry {
  status: 'found';
  path: string;
  anchor: MarkdownAnchor;
  /** The included file that lends it. */
  anchorPath?: string;
}

interface AnchorTable {
  byKey: Map<string, Entry>;
  byTitle?: Map<string | undefined, Anchor>;
  candidates: readonly Anchor[];
  /** The page may have more anchors than these. */
  open: boolean;
}

/** A page's anchors with those of the documents that it includes, in reading order. */
function expand(workspace: Workspace, page: WorkspaceFile): { entries: Entry[]; open: boolean } {
  const entries: Entry[] = [];
  const seen = new Set<string>();
  let open = false;
  const add = (file: WorkspaceFile | undefined, depth: number) => {
    if (!file || file.facts.unknownAnchors || depth > LIMITS.includeDepth) open = true;
    if (!file || seen.has(file.path) || depth > LIMITS.includeDepth) return;
    seen.add(file.path);
    const parts = [...file.facts.anchors, ...file.facts.links.filter(lendsText)].sort((a, b) => a.start - b.start);
    for (const part of parts) {
      if ('id' in part)
        entries.push({
          status: 'found',
          path: page.path,
          anchor: part,
          anchorPath: file === page ? undefined : file.path,
        });
      else {
        const resolution = flavorOf(file).resolve(part, file, workspace);
        if (resolution.status === 'found') add(workspace.file(resolution.path), depth + 1);
        else if (resolution.status === 'unknown') open = true;
      }
    }
  };
  add(page, 0);
  return { entries, open };
}

function tableOf(workspace: Workspace, path: string): AnchorTable {
  const page = workspace.file(path) as WorkspaceFile;
  const slugs = readerOf(page).slugs(page.site);
  const { entries, open } = expand(workspace, page);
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
  const candidates = borrows ? Array.from(byKey.values(), ({ anchor }) => anchor) : page.facts.anchors;
  for (const entry of entries) for (const id of [entry.anchor.id, ...(entry.anchor.aliases ?? [])]) add(id, entry);
  return { byKey, candidates, open: open || slugs.unknown === true };
}

export function findAnchor(written: string, target: WorkspaceFile, link: Link, workspace: Workspace): Resolution {
  const { path } = target;
  const flavor = readerOf(target);
  const { key = exactKey } = flavor.slugs(target.site);
  const table = workspace.view(tableOf, path);
  const { byKey, candidates, open } = table;
  const missing: Resolution = { status: 'missing-anchor', path, candidates };
  const byId = (id: string): Resolution => {
    const entry = byKey.get(key(id));
    if (entry) return entry;
    const isSupplied = open || /^(?:top)?$/i.test(id) || flavor.suppliesAnchor?.(id, target, workspace);
    return isSupplied ? { status: 'found', path } : missing;
  };
  const byTitle = (title: string): Resolution | undefined => {
    table.byTitle ??= new Map(candidates.toReversed().map((anchor) => [anchor.title, anchor]));
    // The link may repeat the heading's markup.
    const anchor = table.byTitle.get(title) ?? table.byTitle.get(title.replace(/[`*]/g, ''));
    return anchor && { status: 'found', path, anchor };
  };
  // What follows `:~:` tells the browser which words to highlight.
  const [fragment = ''] = written.split(':~:');
  return flavor.findAnchor?.(fragment, { byId, byTitle, missing }, link) ?? byId(fragment);
}
