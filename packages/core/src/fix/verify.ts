import { Document } from '../document/document.ts';
import type { Workspace } from '../graph/workspace.ts';
import { DocumentError } from '../util/errors.ts';
import { type Change, sameTree } from './meaning.ts';

/**
 * Applies edits and parses the result. Returns the new document if it says the same as the old one, apart from the
 * allowed kind of change. An `unsafe` change only has to leave a page that builds. With a `workspace`, the documents
 * that include this one must stay the same too.
 */
export async function applyVerified(
  document: Document,
  change: Change,
  unsafe = false,
  workspace?: Workspace,
): Promise<Document | undefined> {
  const { language, file, source } = document;
  try {
    const result = await Document.parse(source.apply(change.edits), language, file);
    if (unsafe) return (await language.staysBuildable?.(document, result)) === false ? undefined : result;
    if (!(await (language.sameMeaning ?? sameTree)(document, result, change))) return undefined;
    if (workspace && (await language.sameWhereIncluded?.(document, result, change, workspace)) === false)
      return undefined;
    return result;
  } catch (error) {
    if (error instanceof DocumentError) return undefined;
    throw error;
  }
}
