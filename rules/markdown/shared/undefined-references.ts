import type { Document, Node, Range } from '@kblint/core';
import { isEscaped } from '@kblint/markdown';

/** Brackets that would be a reference link, had their label a definition. */
export interface UndefinedReference extends Range {
  label: string;
  form: 'shortcut' | 'collapsed' | 'full';
  /** Its link text is code or other markup, with no plain text. */
  markupOnly: boolean;
}

const normalLabel = (label: string): string =>
  label
    .replace(/\n[\s>]*/g, ' ')
    .replace(/\s+/g, ' ')
    .trim()
    .toLowerCase();

/** The innermost pairs of brackets among a node's own text. */
function* bracketPairs({ text }: Document, parent: Node): Iterable<Range> {
  let open = -1;
  for (const child of parent.children) {
    if (child.type === 'link' || child.type === 'linkReference') {
      if (text[child.start] === '[') open = -1;
    }
    if (child.type !== 'text') continue;
    for (let at = child.start; at < child.end; at++) {
      const character = text[at];
      if ((character !== '[' && character !== ']') || isEscaped(text, at)) continue;
      if (character === ']' && open >= 0) yield { start: open, end: at + 1 };
      open = character === '[' ? at : -1;
    }
  }
}

export function undefinedReferences(document: Document, parent: Node): UndefinedReference[] {
  const found: UndefinedReference[] = [];
  for (const { start, end } of bracketPairs(document, parent)) {
    const label = normalLabel(document.text.slice(start + 1, end - 1));
    const previous = found.at(-1);
    if (previous?.end === start && (label || end - start === 2))
      Object.assign(previous, label ? { end, label, form: 'full' } : { end, form: 'collapsed' });
    else if (label) found.push({ start, end, label, form: 'shortcut', markupOnly: /^(`+)[^`]*\1$/.test(label) });
  }
  return found;
}
