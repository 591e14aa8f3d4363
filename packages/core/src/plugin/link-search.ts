import type { Workspace } from '../graph/workspace.ts';
import type { FileContext } from './language.ts';

/** What a search of the text must look for, to find every document of a language that may link to a file. */
export interface LinkSearch {
  /**
   * What the last segment of a link from a site to a file may be, besides the file's own name. Only letters and digits
   * count. With a last slash, it is a segment that any others may follow; empty, it is the top of the site. `undefined` if
   * the host gives no such promise.
   */
  namesOf(path: string, from: FileContext, workspace: Workspace): readonly string[] | undefined;
  /** Matches a link whose last segment is not written out. */
  nameless?: RegExp;
}
