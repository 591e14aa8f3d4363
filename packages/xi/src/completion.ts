import type { LinkCompletion } from '@kblint/core';

export const completion: LinkCompletion = {
  finish: (typed) => (/\[[^[\]|]*$/.test(typed) ? 'x]' : undefined),
};
