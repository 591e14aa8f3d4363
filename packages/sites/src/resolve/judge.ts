import { type Link, paths, type Resolution, unchecked } from '@kblint/core';
import type { Origin } from '../site/described-site.ts';
import { missing } from './files.ts';
import { open, search } from './follow.ts';
import { excuse } from './gaps.ts';

/** The one resolver of all hosts that are described: link and description give found, broken or unchecked. */
export function judge(link: Link, origin: Origin): Resolution {
  const outcome = search(link, origin);
  if (!outcome) return unchecked('the host decides where such a link leads');
  const { finding } = outcome;
  if (finding.status === 'found') return open(link, outcome, finding, origin);
  if (finding.status === 'unchecked') return unchecked(finding.reason);
  const beside = paths.join(paths.dirname(origin.path), link.path);
  const isSourcePath = link.syntax === 'html' && beside !== finding.path && origin.workspace.kind(beside) === 'file';
  const reason = isSourcePath ? "a path in raw HTML starts from the page's URL, and not from its file" : undefined;
  return excuse(link, finding, origin) ?? missing(finding.path, link, reason);
}
