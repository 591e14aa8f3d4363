import { type Link, paths, type Resolution, unchecked } from '@kblint/core';
import type { Origin } from '../site/described-site.ts';
import { missing } from './files.ts';
import { open, search } from './follow.ts';
import { excuse } from './gaps.ts';

/** Judges a link by its site's description: it is found, broken or unchecked. */
export function judge(link: Link, origin: Origin): Resolution {
  const outcome = search(link, origin);
  if (!outcome) return unchecked('the host decides where such a link leads');
  const { result } = outcome;
  if (result.status === 'found') return open(link, outcome, result, origin);
  if (result.status === 'unchecked') return unchecked(result.reason);
  const beside = paths.join(paths.dirname(origin.path), link.path);
  const isSourcePath = link.syntax === 'html' && beside !== result.path && origin.workspace.kind(beside) === 'file';
  const reason = isSourcePath ? "a path in raw HTML starts from the page's URL, and not from its file" : undefined;
  return excuse(link, result, origin) ?? missing(result.path, link, reason);
}
