import { DocumentError, paths, type Workspace } from '@kblint/core';
import { type TagMarker, tagMarkersIn } from '../events.ts';
import { generateId, htmlIdsIn, looseId } from '../ids.ts';
import { scanDocument } from '../scan/document.ts';

// Included files that kblint has no facts of. Asciidoctor reads them as AsciiDoc all the same.

function idsIn(text: string): string[] | undefined {
  if (!/\[[[#]|^[=#]+ |^include::|\bid=/m.test(text)) return [];
  try {
    const scan = scanDocument(text.replace(/\r\n?/g, '\n')).data;
    if (scan.macros.some(({ syntax, verbatim }) => syntax === 'include' && !verbatim)) return undefined;
    return [...scan.ids.map(({ id }) => id), ...scan.titles.map((title) => generateId(scan.slice(title.text)))];
  } catch (error) {
    if (error instanceof DocumentError) return undefined;
    throw error;
  }
}

export const isMarkup = (path: string): boolean => ['.html', '.htm', '.svg'].includes(paths.extension(path));

/** A view. */
export function foreignTags(workspace: Workspace, path: string): TagMarker[] | undefined {
  const text = workspace.readText(path);
  return text === undefined ? undefined : tagMarkersIn(text);
}

/** A view: the file's ids, each as its `looseId`, or `undefined` if it may have any. */
export function foreignIds(workspace: Workspace, path: string): string[] | undefined {
  const text = workspace.readText(path) ?? '';
  return (isMarkup(path) ? htmlIdsIn(text).map(({ id }) => id) : idsIn(text))?.map(looseId);
}

/** A view: the keys of a BibTeX file, each as its `looseId`. */
export const bibliographyIds = (workspace: Workspace, path: string): string[] =>
  Array.from((workspace.readText(path) ?? '').matchAll(/^[ \t]*@\w+[ \t]*[{(]\s*([^\s,]+)/gm), ([, key = '']) =>
    looseId(key),
  );
