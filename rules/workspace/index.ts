import type { Rule } from '@kblint/core';
import ambiguousLink from './ambiguous-link.ts';
import brokenAnchor from './broken-anchor.ts';
import brokenLink from './broken-link.ts';
import circularInclude from './circular-include.ts';
import duplicateId from './duplicate-id.ts';
import unresolvedInclude from './unresolved-include.ts';

export const workspaceRules: Rule[] = [
  ambiguousLink,
  brokenAnchor,
  brokenLink,
  circularInclude,
  duplicateId,
  unresolvedInclude,
];
