import type { Source } from '@kblint/core';
import { type Comment, linesWithout } from './doc-comments.ts';

/** This is a run of comment lines in a `.feature` file, above a keyword. */
export interface FeatureComment extends Comment {
  /** An entry there has this core type, unless it names another. */
  defaultType: string;
  /** A blank line parts it from the keyword. */
  isDetached: boolean;
}

const KEYWORD = /^\s*(Feature|Rule|Scenario(?: Outline| Template)?|Example):/;

/** Yields the comments that stand above a feature, a rule or a scenario. Tags may come between. */
export function* featureComments({ text, lineStarts }: Source): Iterable<FeatureComment> {
  const lines = text.split('\n');
  const isComment = (index: number) => /^\s*#/.test(lines[index] ?? '');
  for (const [index, line] of lines.entries()) {
    const keyword = KEYWORD.exec(line)?.[1];
    if (!keyword) continue;
    let last = index - 1;
    while (last >= 0 && /^\s*(?:@|$)/.test(lines[last] ?? '')) last--;
    let first = last + 1;
    // The comment that names the file's language is none of the entry's.
    while (isComment(first - 1) && !/^\s*# *language:/.test(lines[first - 1] ?? '')) first--;
    if (first > last) continue;
    const end = (lineStarts[last + 1] as number) - 1;
    yield {
      lines: linesWithout(/^\s*# ?/, text, lineStarts[first] as number, end),
      end,
      defaultType: keyword === 'Feature' || keyword === 'Rule' ? 'Requirement' : 'Test',
      isDetached: lines.slice(last + 1, index).some((each) => each.trim() === ''),
    };
  }
}
