import { type Link, type Resolution, redirected, unchecked } from '@kblint/core';
import { isHabitual } from '../infer/habits.ts';
import type { Origin } from '../site/described-site.ts';
import { missing } from './files.ts';
import { open, search } from './follow.ts';
import { excuse } from './gaps.ts';
import { wrongFormOf } from './wrong-form.ts';

/** Judges a link by its site's description: it is found, broken or unchecked. */
export function judge(link: Link, origin: Origin): Resolution {
  const outcome = search(link, origin);
  if (!outcome) return unchecked('the host decides where such a link leads');
  const { result } = outcome;
  if (result.status === 'unchecked') return (result.isRedirect ? redirected : unchecked)(result.reason);
  if (result.status === 'missing') {
    const wrong = wrongFormOf(link, result.url, origin);
    const excused = excuse(link, result, origin, wrong !== undefined);
    return excused ?? (wrong ? { status: 'missing-file', path: result.path, ...wrong } : missing(result.path, link));
  }
  const resolution = open(link, outcome, result, origin);
  // A missing anchor is broken whether or not the link is rewritten, so a habit never hides a report.
  if (resolution.status !== 'found' || !result.rewriter || isHabitual(link, origin)) return resolution;
  return { ...resolution, unchecked: `it works only if ${result.rewriter} rewrites it` };
}
