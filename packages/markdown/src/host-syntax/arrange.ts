import { createNode, type Node, type NodeOf } from '@kblint/core';
import { skipSpaceBack } from '../syntax/scan.ts';
import { isAlone, type Mark } from './mask.ts';

// Gives the nodes that stand for marks their place among their neighbours.

type Placed = ReadonlyMap<Node, Mark>;

/** The part of a text node before its last line end. */
function beforeLineEnd(node: NodeOf<'text'>, text: string, at: number, offset: number): Node[] {
  const value = node.value.slice(0, at);
  return value ? [createNode('text', node.start, skipSpaceBack(text, offset, node.start), { value })] : [];
}

/** A property holds the rest of its line. */
function fillProperties(children: readonly Node[], text: string): Node[] {
  const result: Node[] = [];
  let property: Node | undefined;
  const hold = (node: Node) => {
    (property as Node).children.push(node);
    (property as Node).end = node.end;
  };
  for (const child of children) {
    const lineEnd = child.type === 'text' ? child.value.indexOf('\n') : -1;
    if (!property || child.type === 'break' || child.type === 'property') {
      result.push(child);
      property = child.type === 'property' ? child : undefined;
    } else if (child.type === 'text' && lineEnd >= 0) {
      const offset = text.indexOf('\n', child.start);
      beforeLineEnd(child, text, lineEnd, offset).forEach(hold);
      result.push(createNode('text', offset, child.end, { value: child.value.slice(lineEnd) }));
      property = undefined;
    } else hold(child);
  }
  return result;
}

function giveId(heading: NodeOf<'heading'>, mark: Mark): void {
  heading.id = mark.id;
  mark.id = undefined;
}

export function arrangeInlines(parent: Node, text: string, placed: Placed): void {
  const { children } = parent;
  if (children.some(({ type }) => type === 'property')) parent.children = fillProperties(children, text);
  const [before, last] = [children.at(-2), children.at(-1)];
  const mark = last && placed.get(last);
  if (parent.type !== 'heading' || !mark) return;
  if (last.type === 'raw' && last.name === 'attributes' && mark.id) giveId(parent, mark);
  if (before?.type === 'text' && (last.type === 'blockId' || (last.type === 'raw' && last.name === 'attributes'))) {
    before.value = before.value.trimEnd();
    before.end = skipSpaceBack(text, before.end, before.start);
  }
}

const LINE_PREFIX = /[ \t]*\n[ \t>]*/y;

/** Tags and comments that have the first or last lines of a paragraph to themselves are blocks of their own. */
function liftOut(paragraph: Node, text: string, placed: Placed): Node[] {
  const { children } = paragraph;
  if (!placed.has(children[0] as Node) && !placed.has(children.at(-1) as Node)) return [paragraph];
  const isBlock = (node: Node | undefined): node is Node =>
    (node?.type === 'raw' || node?.type === 'comment') && placed.has(node) && isAlone(text, node);
  const [above, below]: [Node[], Node[]] = [[], []];
  let [from, to] = [0, children.length];
  for (let node = children[from]; isBlock(node); node = children[from]) {
    const next = children[from + 1];
    if (next && next.type !== 'text') break;
    above.push(node);
    from++;
    if (!next) break;
    LINE_PREFIX.lastIndex = node.end;
    if (LINE_PREFIX.test(text)) next.start = Math.min(LINE_PREFIX.lastIndex, next.end);
    next.value = next.value.replace(/^[ \t]*\n/, '');
    if (next.value === '') from++;
  }
  for (let node = children[to - 1]; to > from + 1 && isBlock(node); node = children[to - 1]) {
    const previous = children[to - 2];
    if (previous?.type !== 'text') break;
    below.push(node);
    const [rest] = beforeLineEnd(previous, text, previous.value.lastIndexOf('\n'), text.lastIndexOf('\n', node.start));
    if (rest) children[to - 2] = rest;
    to -= rest ? 1 : 2;
  }
  if (above.length + below.length === 0) return [paragraph];
  const kept = children.slice(from, to);
  const prose = kept[0] ? [createNode('paragraph', kept[0].start, (kept.at(-1) as Node).end, {}, kept)] : [];
  return above.concat(prose, below.reverse());
}

/** Turns the items that stand for containers into those, and keeps any real items as lists between them. */
function unwrapContainers(list: NodeOf<'list'>, placed: Placed): Node[] {
  const headOf = ({ start, children: [head] }: Node) => {
    const mark = head && placed.get(head);
    return mark?.shape === 'container' && mark.start === start && head?.type === 'raw' ? head : undefined;
  };
  if (!list.children.some(headOf)) return [list];
  const blocks: Node[] = [];
  for (const item of list.children) {
    const [head, last] = [headOf(item), blocks.at(-1)];
    if (head) blocks.push(createNode('container', item.start, item.end, { name: head.name }, item.children));
    else if (last?.type === 'list') {
      last.children.push(item);
      last.spread ||= list.spread;
      last.end = item.end;
    } else blocks.push(createNode('list', item.start, item.end, { ordered: false, spread: false }, [item]));
  }
  return blocks;
}

const LINE_BREAK = /^[ \t]*\n[ \t>]*$/;

export function arrangeBlocks(parent: Node, text: string, placed: Placed): void {
  const blocks: Node[] = [];
  for (const child of parent.children) {
    if (child.type === 'paragraph') for (const part of liftOut(child, text, placed)) blocks.push(part);
    else if (child.type === 'list') for (const part of unwrapContainers(child, placed)) blocks.push(part);
    else blocks.push(child);
  }
  parent.children = blocks;
  const touch = (a?: Node, b?: Node) =>
    a !== undefined && b !== undefined && LINE_BREAK.test(text.slice(a.end, b.start));
  for (let index = 0; index < blocks.length; index++) {
    const block = blocks[index] as Node;
    const mark = block.type === 'raw' && placed.get(block);
    if (block.type !== 'raw' || !mark || (block.name !== 'attributes' && block.name !== 'template')) continue;
    const [previous, next] = [blocks[index - 1], blocks[index + 1]];
    const [above, below] = [touch(previous, block), touch(block, next)];
    if (above || below) block.touches = above && below ? 'both' : above ? 'above' : 'below';
    const owner = above ? previous : below ? next : undefined;
    if (mark.id && owner?.type === 'heading' && !owner.id) giveId(owner, mark);
  }
}
