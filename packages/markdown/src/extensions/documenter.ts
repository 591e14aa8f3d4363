import { type MarkdownLinkDraft, plainTarget } from '../facts/link.ts';
import { type Mask, rangeOf } from '../host-syntax/mask.ts';

/** This fits `## [Title](@id label)`. */
const LABELLED_HEADING = /^(#{1,6} +)\[.*(\]\(@id +([^()\n]*[^()\s]) *\))(?=[ \t]*$)/dgm;
/** This fits the `@ref name` of `[text](@ref name)`. The name may be a signature, as in `ebb(::Tide)`. */
const COMMAND = /(?<=\]\()@(ref|id|extref|cite\w*\*?)(?:(\s+)((?:[^()\n]|\((?:[^()\n]|\([^()\n]*\))*\))*))?(?=\))/g;
/** This fits the text of a link, up to its destination. It may hold code with brackets. */
const LINK_TEXT = /\[((?:`[^`]*`|[^[\]`])*)\]\($/;
const LONGEST_TEXT = 300;

/** Returns the link of an `@ref`. Without a name, the text of the link is one. */
function referenceIn({ 2: space = '', 3: name, index }: RegExpExecArray, text: string): MarkdownLinkDraft | undefined {
  const written = name || LINK_TEXT.exec(text.slice(Math.max(0, index - LONGEST_TEXT), index))?.[1];
  if (!written) return undefined;
  const start = name ? index + '@ref'.length + space.length : index - ']('.length - written.length;
  return { kind: 'link', syntax: 'ref', ...plainTarget(written, start, '') };
}

/** Marks the destinations that are commands to Documenter.jl. They may hold spaces, which CommonMark's may not. */
export function maskDocumenter(mask: Mask): void {
  for (const { 1: opening = '', 3: label = '', index, indices } of mask.matches('(@id', LABELLED_HEADING)) {
    const [start = 0, end = 0] = indices?.[2] ?? [];
    mask.raw({ start: index + opening.length, end: index + opening.length + 1 }, 'label');
    mask.raw({ start, end }, 'attributes', { id: label.replace(/\s+/g, '-') });
  }
  for (const match of mask.matches('](@', COMMAND)) {
    const [, command, , name] = match;
    const link = command === 'ref' ? referenceIn(match, mask.text) : undefined;
    mask.add(rangeOf(match), { opaque: true, link, id: command === 'id' ? name : undefined });
  }
}
