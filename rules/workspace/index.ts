import type { Rule } from '@kblint/core';
import ambiguousLink from './ambiguous-link.ts';
import brokenAnchor from './broken-anchor.ts';
import brokenLink from './broken-link.ts';
import circularInclude from './circular-include.ts';
import duplicateId from './duplicate-id.ts';
import frontmatterSchema from './frontmatter-schema.ts';
import orphanDocument from './orphan-document.ts';
import uncheckedLink from './unchecked-link.ts';
import unresolvedInclude from './unresolved-include.ts';
import unusedAsset from './unused-asset.ts';
import unusedSuppression from './unused-suppression.ts';

export const workspaceRules: Rule[] = [
  ambiguousLink,
  brokenAnchor,
  brokenLink,
  circularInclude,
  duplicateId,
  frontmatterSchema,
  orphanDocument,
  uncheckedLink,
  unusedAsset,
  unusedSuppression,
  unresolvedInclude,
];
