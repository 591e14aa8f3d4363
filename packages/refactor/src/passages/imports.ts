import {
  type Bindings,
  type Declaration,
  type Document,
  paths,
  quote,
  type Range,
  RangeSet,
  UserError,
} from '@kblint/core';
import { beforeMoves } from '@kblint/files';
import { openDocument, wholeLines } from '@kblint/knowledge';
import type { Draft } from '../plan/draft.ts';
import type { Preview } from '../plan/preview.ts';
import { asBlock, bodyOf, liesIn, placeBlocks, pointAt, trimmed } from './blocks.ts';
import { Passage, type Splice } from './passage.ts';

const NONE: Bindings = { declarations: [], uses: [] };
const bindingsOf = (document: Document) => document.language.write?.structure?.bindings?.(document) ?? NONE;

/** Returns a document's imports and exports. */
export const declarationsOf = (document: Document): readonly Declaration[] => document.view(bindingsOf).declarations;

/** Returns the declarations, in order, that the chosen parts of the text need. */
export function declarationsFor(
  document: Document,
  isChosen: (use: Range) => boolean,
  more: readonly string[] = [],
): Declaration[] {
  const { declarations, uses } = document.view(bindingsOf);
  const names = new Set([...uses.filter(isChosen).map(({ name }) => name), ...more]);
  const needed = new Set<Declaration>();
  for (const name of names) {
    for (const declaration of declarations.filter((each) => each.names.has(name))) {
      needed.add(declaration);
      for (const other of declaration.uses) names.add(other);
    }
  }
  return declarations.filter((each) => needed.has(each));
}

/** Returns the text of some declarations, each on its own lines. */
export const listDeclarations = (document: Document, declarations: readonly Declaration[]): Passage =>
  Passage.join(declarations.map((each) => asBlock(Passage.of(document, each))));

/** Returns where a document's text starts, below the declarations at its top. */
export function textStart(document: Document): number {
  const body = bodyOf(document);
  let { start } = body;
  for (const each of declarationsOf(document)) {
    if (each.start <= trimmed(document.text, { ...body, start }).start) start = wholeLines(document, each).end;
  }
  return start;
}

/** Puts declarations at the top of another document, without the names that it has already. */
export function declareIn(host: Document, document: Document, arriving: readonly Declaration[]): Splice[] {
  const theirs = new Map(declarationsOf(host).flatMap(({ names }) => [...names]));
  const passages = arriving.flatMap((declaration) => {
    const { start, names, without } = declaration;
    const passage = Passage.of(document, declaration);
    const known = new Set([...names.keys()].filter((name) => theirs.has(name)));
    const clash = [...known].find(
      (name) => theirs.get(name) !== names.get(name) || (!without && known.size < names.size),
    );
    if (clash)
      throw new UserError(
        `${paths.basename(host.path)} and ${paths.basename(document.path)} both declare ${quote(clash)}, in different ways. Make them agree first.`,
      );
    if (names.size === 0 ? host.text.includes(passage.text) : known.size === names.size) return [];
    const edit = known.size > 0 ? without?.(known) : undefined;
    return asBlock(edit ? passage.splice([{ ...edit, start: edit.start - start, end: edit.end - start }]) : passage);
  });
  if (passages.length === 0) return [];
  const [offset, block] = [textStart(host), Passage.join(passages)];
  const joinsImports = declarationsOf(host).some((each) => each.without && wholeLines(host, each).end === offset);
  if (joinsImports && arriving.every(({ without }) => without)) return [{ ...pointAt(offset), text: block }];
  return [placeBlocks(host, pointAt(offset), block)];
}

/** Returns the declarations that a range has to take along to another file, its own among them. */
export function declarationsLeaving(document: Document, range: Range): Declaration[] {
  const all = declarationsOf(document);
  const own = all.filter((each) => liesIn(range, each));
  const usedByOwn = own.flatMap(({ uses }) => uses);
  const needed = new Set(declarationsFor(document, (use) => liesIn(range, use), usedByOwn));
  return all.filter((each) => needed.has(each) || liesIn(range, each) || each.names.size === 0);
}

/** Keeps the paths that only a build follows, such as imports of scripts, pointing the same way from another folder. */
export async function followBuildPaths(draft: Draft, preview: Preview): Promise<void> {
  for (const path of preview.documents) {
    if (!draft.files.has(path) && beforeMoves(draft.moves, path) === path) continue;
    if (!preview.project.workspace.isDocument(path)) continue;
    const { document } = await openDocument(preview.project, path);
    const links = new RangeSet(document.links);
    const splices = (document.language.write?.structure?.buildPaths?.(document) ?? []).flatMap((range) => {
      const origin = draft.originOf({ path, offset: range.start }).position?.path;
      if (!origin || links.overlaps(range) || paths.dirname(origin) === paths.dirname(path)) return [];
      const written = document.slice(range);
      const target = draft.pathOf(paths.join(paths.dirname(origin), written));
      if (paths.join(paths.dirname(path), written) === target) return [];
      const way = paths.relative(paths.dirname(path), target) + (written.endsWith('/') ? '/' : '');
      return { ...range, text: way.startsWith('../') ? way : `./${way}` };
    });
    if (splices.length > 0) await draft.revise(path, splices);
  }
  preview.refresh();
}
