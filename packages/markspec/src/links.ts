import { type Anchor, type FileContext, type Link, type Resolution, UNCHECKED, type Workspace } from '@kblint/core';
import { catalogueFor } from './catalogue.ts';
import { isUri } from './ids.ts';
import type { EntryRecord, EntryReference } from './records.ts';

/** The `syntax` of a link that is the target of a relation. It names no file. */
export const TRACE_SYNTAX = 'trace';

export function entryAnchor({ displayId, start, end, line, column, endLine, endColumn }: EntryRecord): Anchor {
  return { id: displayId, kind: 'explicit', start, end, line, column, endLine, endColumn };
}

function traceLink({ relation, target, locator: _, ...place }: EntryReference): Link {
  const { start, end } = place;
  const parts = {
    path: '',
    pathStart: start,
    pathEnd: start,
    fragment: target,
    fragmentStart: start,
    fragmentEnd: end,
  };
  return { ...place, ...parts, kind: 'link', syntax: TRACE_SYNTAX, optional: true, data: { relation } };
}

/** Returns the targets of some entries' relations, as links. */
export const traceLinksOf = (entries: readonly EntryRecord[]): Link[] =>
  entries.flatMap(({ references }) => references.filter(({ target }) => !isUri(target)).map(traceLink));

/** A missing target is unknown and not broken, so that `markspec-reference` alone reports it. */
export function resolveTrace({ fragment = '' }: Link, from: FileContext, workspace: Workspace): Resolution {
  const entry = catalogueFor(workspace, from).find(fragment);
  // An entry of another project is no file of this one.
  return entry && !entry.origin ? { status: 'found', path: entry.path, anchor: entryAnchor(entry) } : UNCHECKED;
}
