import type { Anchor, Resolution } from '@kblint/core';
import type { OwnResolver } from '../description.ts';
import { lettersOf } from '../site/slugs.ts';
import { resolver } from './obsidian.ts';

/** This follows wiki links in a folder that no marker claims. Obsidian's lookup takes all that the other apps' do. */
export const byNameResolver: Pick<OwnResolver, 'resolve' | 'spellPath'> = resolver;

/** The app is not known, so a heading may be named by its text or by its slug. */
export function findNoteAnchor(fragment: string, path: string, anchors: readonly Anchor[]): Resolution | undefined {
  const wanted = lettersOf(fragment.slice(fragment.lastIndexOf('#') + 1));
  const anchor = anchors.find(({ id, title = id }) => lettersOf(title) === wanted);
  if (anchor) return { status: 'found', path, anchor };
  return fragment.startsWith('^') ? { status: 'found', path, unchecked: 'only a known app has block ids' } : undefined;
}
