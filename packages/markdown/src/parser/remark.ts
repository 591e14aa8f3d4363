import {
  CONTAINER_TYPES,
  createNode,
  DocumentError,
  messageOf,
  type Node,
  type NodeFields,
  type NodeOf,
  type NodeType,
  remember,
} from '@kblint/core';
import { type PluggableList, unified } from 'unified';
import { remarkGfm, remarkMath, remarkMdx, remarkParse } from './remark-plugins.ts';
import { evenOut, identifierOf, type MarkdownParser, markerAt } from './shared.ts';

/** As much of an mdast node as is read here. */
interface Mdast {
  type: string;
  position?: { start: { offset?: number }; end: { offset?: number } };
  children?: Mdast[];
  value?: string;
  identifier?: string;
  attributes?: { name?: string; value?: unknown }[];
  [field: string]: unknown;
}

const COPIED_FIELDS = [
  'value',
  'depth',
  'ordered',
  'spread',
  'checked',
  'lang',
  'meta',
  'url',
  'alt',
  'label',
  'referenceType',
  'align',
  'name',
];
const SCRIPT_TYPES = ['mdxjsEsm', 'mdxFlowExpression', 'mdxTextExpression'];

function fieldsOf(from: Mdast, text: string, start: number, end: number): Record<string, unknown> {
  const fields: Record<string, unknown> = {};
  for (const key of COPIED_FIELDS) if (from[key] !== undefined && from[key] !== null) fields[key] = from[key];
  if (from.title) fields.title = from.title;
  if (from.identifier !== undefined) fields.identifier = identifierOf(from.identifier);
  if (from.type === 'list' && from.ordered) fields.firstNumber = from.start;
  if (from.type === 'listItem') fields.marker = markerAt(text, start);
  if (SCRIPT_TYPES.includes(from.type)) fields.value = text.slice(start, end);
  if (Array.isArray(from.attributes)) {
    const named = from.attributes.filter(({ name }) => name !== undefined);
    fields.attributes = Object.fromEntries(
      named.map(({ name, value }) => [name, typeof value === 'string' ? value : null]),
    );
  }
  return fields;
}

const leafText = (node: Mdast) => node.value ?? node.children?.[0]?.value ?? '';

/** remark-gfm finds some literal URLs after parsing, and the pieces that it cuts a text into have no position. */
function rangesOf(
  children: readonly Mdast[],
  text: string,
  parent: [number, number],
  parentType: string,
): [number, number][] {
  const opening = { emphasis: 1, strong: 2, delete: 2, tableCell: text[parent[0]] === '|' ? 1 : 0 }[parentType] ?? 0;
  let cursor = parent[0] + opening;
  return children.map((child, index) => {
    const { start, end } = child.position ?? {};
    if (start?.offset !== undefined && end?.offset !== undefined) {
      cursor = end.offset;
      return [start.offset, end.offset];
    }
    const next = children[index + 1];
    const find = (value: string, from: number) => {
      const at = text.indexOf(value, from);
      return at >= 0 && at + value.length <= parent[1] ? at : undefined;
    };
    const own = leafText(child);
    const exact = child.type !== 'text' || index === 0 || text.startsWith(own, cursor) ? find(own, cursor) : undefined;
    const from = exact ?? cursor;
    if (exact !== undefined) cursor = exact + own.length;
    else if (next) cursor = next.position?.start.offset ?? find(leafText(next), cursor) ?? cursor;
    else cursor = Math.max(cursor, parent[1] - opening);
    return [from, cursor];
  });
}

/** remark takes a blank line after a list in a quote for one inside it. */
function hasBlankLineBetween(items: readonly Node[], text: string, base: number): boolean {
  return items.some(
    (item, index) => index > 0 && /\n.*\n/.test(text.slice((items[index - 1] as Node).end - base, item.start - base)),
  );
}

function convert(tree: Mdast, text: string, base: number): NodeOf<'root'> {
  const root = createNode('root', base, base + text.length, {});
  const parents: [Mdast, Node][] = [[tree, root]];
  for (const [{ children = [] }, parent] of parents) {
    const ranges = rangesOf(children, text, [parent.start - base, parent.end - base], parent.type);
    parent.children = children.map((child, index) => {
      const [start, end] = ranges[index] as [number, number];
      const fields = fieldsOf(child, text, start, end) as NodeFields[NodeType];
      const node = createNode(child.type as NodeType, start + base, end + base, fields);
      if (child.children?.length) parents.push([child, node]);
      return node;
    });
  }
  for (const [, node] of parents.toReversed()) {
    if (CONTAINER_TYPES.has(node.type)) evenOut(node, text, base);
    if (node.type === 'list') node.spread &&= hasBlankLineBetween(node.children, text, base);
  }
  return root;
}

/** The reference parser, with any syntax plugins from the config. */
export function createRemarkParser(plugins: readonly unknown[] = []): MarkdownParser {
  const create = (mdx: boolean, math: boolean) =>
    unified()
      .use(remarkParse())
      .use(remarkGfm())
      .use(math ? [remarkMath()] : [])
      .use(plugins as PluggableList)
      .use(mdx ? [remarkMdx()] : [])
      .freeze();
  const processors = new Map([['false true', create(false, true)]]);
  return (text, base, { mdx, math }) => {
    const processor = remember(processors, `${mdx} ${math}`, () => create(mdx, math));
    try {
      return convert(processor.parse(text) as unknown as Mdast, text, base);
    } catch (error) {
      if (error instanceof RangeError) {
        throw new DocumentError(
          'limit',
          "Content is nested past the limit of remark's call stack; flatten it or ignore the file",
        );
      }
      const { line, column } = error as { line?: number; column?: number };
      throw new DocumentError('parse-error', `${line ? `${line}:${column}: ` : ''}${messageOf(error)}`);
    }
  };
}
