import type { LinkCompletion } from '@kblint/core';
import { markdown } from '@kblint/markdown';

export const completion: LinkCompletion = {
  ...markdown.completion,
  finish: (typed) => (/\{@[\w-]*$/.test(typed) ? 'x}' : markdown.completion?.finish(typed)),
};
