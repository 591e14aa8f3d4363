import { createNode, type Node, type NodeOf, type Range } from '@kblint/core';
import { nodeAt } from '../parser/shared.ts';
import { isEscaped, skipRun, skipSpace } from '../syntax/scan.ts';
import { isAlone, type Mask } from './mask.ts';

// The parsers take any two dollar signs for a formula, and end a display only at a line that holds nothing but `$$`.

/** The formulas in a tree, found from the dollar signs of its text, which starts at `base`. */
export function formulasIn(root: Node, body: string, base: number): Node[] {
  const formulas: Node[] = [];
  for (let at = body.indexOf('$'); at >= 0; ) {
    const node = nodeAt(root, base + at);
    if (node.type === 'math' || node.type === 'inlineMath') formulas.push(node);
    at = body.indexOf('$', node.children.length === 0 ? node.end - base : at + 1);
  }
  return formulas;
}

/** Where the formula that starts at an offset ends for the host, if one does start there. */
function formulaEnd(pattern: RegExp, body: string, offset: number): number | undefined {
  pattern.lastIndex = offset;
  return pattern.test(body) ? pattern.lastIndex : undefined;
}

export function isFormula(pattern: RegExp, { start, end }: Range, body: string, base: number): boolean {
  const found = formulaEnd(pattern, body, start - base);
  return found !== undefined && found <= end - base && skipSpace(body, found) >= end - base;
}

function maskFormula(mask: Mask, { start, end }: Range): void {
  const size = mask.text[start + 1] === '$' ? 2 : 1;
  const value = mask.text.slice(start + size, end - size).trim();
  const isBlock = size === 2 && mask.text.slice(start, end).includes('\n') && isAlone(mask.text, { start, end });
  const node = createNode(isBlock ? 'math' : 'inlineMath', start, end, { value });
  mask.cover(node, { node, shape: isBlock ? 'block' : 'word' });
}

const LEAF_BLOCKS = ['paragraph', 'heading', 'tableRow'] as const;

/** Marks the formulas that a host sees, given a tree that was parsed without math. */
export function maskFormulas(mask: Mask, pattern: RegExp, root: NodeOf<'root'>, body: string): void {
  const { base } = mask;
  for (let at = body.indexOf('$'); at >= 0; ) {
    const opens = nodeAt(root, base + at).type === 'text' && !isEscaped(body, at);
    const found = opens ? formulaEnd(pattern, body, at) : undefined;
    // The lines of a display may look like blocks, but an inline formula lies within one.
    const leavesBlock =
      found !== undefined && body[at + 1] !== '$' && base + found > nodeAt(root, base + at, LEAF_BLOCKS).end;
    const end = leavesBlock ? undefined : found;
    if (end !== undefined) maskFormula(mask, { start: base + at, end: base + end });
    at = body.indexOf('$', end ?? (opens ? skipRun(body, at) : at + 1));
  }
}
