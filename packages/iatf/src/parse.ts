import { byPosition, createNode, type FileContext, type Node, type NodeOf, type ParseResult, walk } from '@kblint/core';
import { type Body, parseBody } from './body.ts';
import { type Layout, readLayout } from './layout.ts';
import { REFERENCE } from './references.ts';

const raw = (text: string, name: string, start: number, end: number) =>
  createNode('raw', start, end, { name, value: text.slice(start, end) });

/** The header, the INDEX and the CONTENT marker. They take in their blank lines, whose number is part of the format. */
function headNodes(text: string, { indexMarkers, contentMarkers: [content] }: Layout, bodyStart: number): Node[] {
  const end = content?.start ?? bodyStart;
  const indexStart = Math.min(indexMarkers[0]?.start ?? end, end);
  const nodes = [raw(text, 'header', 0, indexStart), raw(text, 'index', indexStart, end)];
  if (content) nodes.push(raw(text, 'content', content.start, content.end));
  return nodes.filter(({ value }) => value !== '');
}

/** Adds the body to `top`. A section is a container if both its tags stand between blocks. */
function nest(text: string, { blocks, marks }: Body, top: Node[]): void {
  const visible = new Set(marks.map(({ line }) => line));
  const tags = new Map(marks.map((mark) => [mark.line.start, mark]));
  const lines = marks.map(({ kind, line }) => raw(text, kind, line.start, line.end));
  const open = [top];
  for (const node of blocks.concat(lines).sort(byPosition)) {
    const { kind, section } = tags.get(node.start) ?? {};
    const close = section?.close && visible.has(section.open) && visible.has(section.close) ? section.close : undefined;
    if (close && kind === 'open') {
      const container = createNode('container', node.start, close.end, { name: 'section' }, []);
      open.at(-1)?.push(container);
      open.push(container.children);
    }
    open.at(-1)?.push(node);
    if (close && kind === 'close') open.pop();
  }
}

/** Splits the references out of a text node, whose value may differ from its source by escapes and indents. */
function splitReferences(text: string, { start, end, value }: NodeOf<'text'>): Node[] {
  const nodes: Node[] = [];
  let done = start;
  let valueDone = 0;
  const addText = (to: number, valueTo: number) => {
    if (valueDone < valueTo) nodes.push(createNode('text', done, to, { value: value.slice(valueDone, valueTo) }));
  };
  for (const { 0: written, 1: id, index } of text.slice(start, end).matchAll(REFERENCE)) {
    const inValue = value.indexOf(written, valueDone);
    if (inValue < 0) break;
    const [from, to] = [start + index, start + index + written.length];
    addText(from, inValue);
    nodes.push(createNode('link', from, to, { url: `#${id}` }, [createNode('text', from, to, { value: written })]));
    done = to;
    valueDone = inValue + written.length;
  }
  addText(end, value.length);
  return nodes;
}

const holdsReference = (node: Node): node is NodeOf<'text'> => node.type === 'text' && node.value.includes('{@');

function linkReferences(text: string, root: Node): void {
  walk(root, (node) => {
    if (node.type === 'link' || node.type === 'linkReference') return false;
    if (node.children.some(holdsReference)) {
      node.children = node.children.flatMap((child) => (holdsReference(child) ? splitReferences(text, child) : child));
    }
    return true;
  });
}

export async function parseIatf(text: string, file: FileContext): Promise<ParseResult> {
  const layout = readLayout(text);
  const bodyStart = layout.lines[layout.bodyStart]?.start ?? text.length;
  const root = createNode('root', 0, text.length, {}, headNodes(text, layout, bodyStart));
  const body = await parseBody(text, bodyStart, layout.marks, file);
  nest(text, body, root.children);
  if (text.includes('{@')) linkReferences(text, root);
  // Markdown's facts and writer read its own data from the document.
  return { root, opaque: body.opaque, data: { ...(body.data as object), layout } };
}
