import type { LinkCompletion } from '@kblint/core';

export const completion: LinkCompletion = {
  finish(typed) {
    if (/<<[^<>,]*$/.test(typed)) return /<<[^<>,#]*\/[^<>,#]*$/.test(typed) ? 'x.adoc#>>' : 'x>>';
    const target = /\b(?:xref|link|image|include|video|audio)::?([^\s[\]]*)$/.exec(typed)?.[1];
    if (target === undefined) return undefined;
    // Without an extension, the target of an `xref` would be an id.
    return target.includes('#') ? 'x[]' : 'x.adoc[]';
  },
};
