import { type Change, type Document, flattenOutline, type Workspace } from '@kblint/core';
import { render } from './asciidoctor.ts';
import { possibleIncluders } from './book/include-names.ts';
import { chaptersOf, inclusionsOf } from './book/library.ts';
import { includedText, linesOf } from './book/selection.ts';
import { asSeen } from './meaning.ts';
import { directiveOf } from './scan/grammar.ts';
import { surroundingsOf } from './surroundings.ts';

/**
 * What stands for the includes and conditionals nearby. Their text may lose its own outer blank lines in the same run,
 * or differ from build to build, so a fix has to hold next to whatever runs on, and next to nothing.
 */
const STAND_INS = ['Text\n', '* Text\n', '\nText\n', ''];

const directivesIn = (text: string) =>
  linesOf(text)
    .map((line) => line.trimEnd())
    .filter(directiveOf)
    .join('\n');

function withoutDirectives(text: string, include: string, conditional: string): string {
  const replace = (line: string) => {
    const directive = directiveOf(line.trimEnd());
    if (!directive) return line;
    return directive.name === 'include' || directive.argument.startsWith('include::') ? include : conditional;
  };
  return linesOf(text).map(replace).join('');
}

/** A view: the text without its inner sections, which nothing outside the file can reach. */
function outerSections(document: Document): string {
  const { text, outline } = document;
  const starts = flattenOutline(outline).map(({ start }) => start);
  return starts.length < 3 ? text : text.slice(0, starts[1]) + text.slice(starts.at(-1));
}

/** Each way in which the books show the file, before and after. `undefined` if the change is wrong on its face. */
function excerpts(before: Document, after: Document, { kind }: Change, workspace: Workspace) {
  const isHalfOpen = before.problems.some(({ kind }) => kind === 'unterminated');
  const file = (isHalfOpen || possibleIncluders(before.file, workspace).length > 0) && workspace.file(before.path);
  if (!file) return [];
  // Alone, a file that holds half a block is misread.
  if (chaptersOf(file, workspace).some(({ sharesBlock }) => sharesBlock)) return undefined;
  const pairs = new Map<string, [string, string]>();
  const isAddition = kind === 'id' || kind === 'generated';
  for (const inclusion of inclusionsOf(file, workspace)) {
    const [was, is] = [includedText(before.text, inclusion.part), includedText(after.text, inclusion.part)];
    if (inclusion.part.isUnknown && linesOf(before.text).length !== linesOf(after.text).length) return undefined;
    if (was === is || (isAddition && !inclusion.isLiteral && !inclusion.part.lines)) continue;
    if (inclusion.isLiteral || isAddition || directivesIn(was) !== directivesIn(is)) return undefined;
    const place = surroundingsOf(inclusion, workspace);
    if (!place) return undefined;
    const isWhole = !place.isEnclosed && !inclusion.part.lines && !inclusion.part.tags;
    const [old, fixed] = isWhole ? [before.view(outerSections), after.view(outerSections)] : [was, is];
    for (const standIn of old === fixed ? [] : STAND_INS) {
      const [head, tail] = [place.above, place.below].map((text) => withoutDirectives(text, standIn, standIn));
      const placed = (text: string) => head + withoutDirectives(text, standIn, '') + tail;
      const pair: [string, string] = [placed(old), placed(fixed)];
      pairs.set(pair.join('\0'), pair);
    }
  }
  return [...pairs.values()];
}

/** A view: the HTML of a document's excerpts, which each trial needs again. */
const renderedExcerpts = () => new Map<string, string>();

/** Asciidoctor renders the lines that each include takes between the blocks that they stand between in the book. */
export async function sameInBooks(
  before: Document,
  after: Document,
  change: Change,
  workspace: Workspace,
): Promise<boolean> {
  const pairs = await workspace.settle(() => excerpts(before, after, change, workspace));
  const known = before.view(renderedExcerpts);
  for (const [was, is] of pairs ?? []) {
    const html = known.get(was) ?? (await render(was, false));
    known.set(was, html);
    if (asSeen(html, change.kind) !== asSeen(await render(is, false), change.kind)) return false;
  }
  return pairs !== undefined;
}
