import type { Change, Document, Workspace } from '@kblint/core';
import { render } from './asciidoctor.ts';
import type { Inclusion } from './book/book.ts';
import { chaptersOf, inclusionsOf } from './book/library.ts';
import { selectPart } from './book/selection.ts';
import { tagMarkersIn } from './events.ts';
import { asSeen } from './meaning.ts';
import { directiveOf } from './scan/grammar.ts';
import { surroundingsOf } from './surroundings.ts';

/**
 * What stands for the includes and conditionals nearby. Their text may lose its own outer blank lines in the same run,
 * or differ from build to build, so a fix has to hold next to whatever runs on.
 */
const STAND_INS = ['Text\n', '* Text\n'];

const linesOf = (text: string) => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

/** The lines that an include takes. */
function includedText({ text }: Document, { part }: Inclusion): string {
  const markers = tagMarkersIn(text);
  const { takes } = selectPart(part, markers);
  const dropped = new Set(part.tags && !part.lines ? markers.map(({ line }) => line) : []);
  return linesOf(text.replace(/(?<=[^\n])$/, '\n'))
    .filter((_, index) => takes(index + 1) && !dropped.has(index + 1))
    .join('');
}

function withoutDirectives(text: string, include: string, conditional: string): string {
  const replace = (line: string) => {
    const directive = directiveOf(line.trimEnd());
    if (!directive) return line;
    return directive.name === 'include' || directive.argument.startsWith('include::') ? include : conditional;
  };
  return linesOf(text).map(replace).join('');
}

/** Each way in which the books show the file, before and after. `undefined` if the change is wrong on its face. */
function excerpts(before: Document, after: Document, { kind }: Change, workspace: Workspace) {
  const file = workspace.file(before.path);
  if (!file) return [];
  // Alone, a file that holds half a block is misread.
  if (chaptersOf(file, workspace).some(({ sharesBlock }) => sharesBlock)) return undefined;
  const pairs = new Map<string, [string, string]>();
  const isAddition = kind === 'id' || kind === 'generated';
  for (const inclusion of inclusionsOf(file, workspace)) {
    const [was, is] = [includedText(before, inclusion), includedText(after, inclusion)];
    if (inclusion.part.isUnknown && linesOf(before.text).length !== linesOf(after.text).length) return undefined;
    if (was === is || (isAddition && !inclusion.isLiteral && !inclusion.part.lines)) continue;
    const places = inclusion.isLiteral || isAddition ? [] : surroundingsOf(inclusion, workspace);
    if (places.length === 0) return undefined;
    for (const { above, below } of places) {
      for (const standIn of STAND_INS) {
        const [head, tail] = [above, below].map((text) => withoutDirectives(text, standIn, standIn));
        const placed = (text: string) => head + withoutDirectives(text, standIn, '') + tail;
        pairs.set(placed(was), [placed(was), placed(is)]);
      }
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
