import { Document } from '../document/document.ts';
import { DocumentError } from '../util/errors.ts';
import { type Change, sameTree } from './meaning.ts';

/**
 * Applies edits and parses the result. Returns the new document if it says the same as the old one, apart from the
 * allowed kind of change. An `unsafe` change only has to parse.
 */
export async function applyVerified(document: Document, change: Change, unsafe = false): Promise<Document | undefined> {
  const { language, file, source } = document;
  try {
    const result = await Document.parse(source.apply(change.edits), language, file);
    return unsafe || (await (language.sameMeaning ?? sameTree)(document, result, change)) ? result : undefined;
  } catch (error) {
    if (error instanceof DocumentError) return undefined;
    throw error;
  }
}
