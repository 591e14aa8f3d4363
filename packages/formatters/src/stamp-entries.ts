import type { Document, Edit } from '@kblint/core';
import { entriesOf, stamper } from '@kblint/markspec';
import { newUlid } from './new-ulid.ts';

/** One edit for each authored MarkSpec entry that has no `Id`. */
export const stampEntries = (document: Document): Edit[] =>
  entriesOf(document).flatMap((entry) => stamper(document, entry)?.(newUlid()) ?? []);
