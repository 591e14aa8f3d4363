import type { Range, Source } from './source.ts';

type Empty = Record<never, never>;
export interface Literal {
  value: string;
}
export interface Resource {
  url: string;
  title?: string;
}
export interface Association {
  /** The label in normal form: lower case, with single spaces. */
  identifier: string;
  label: string;
}
export interface Reference extends Association {
  referenceType: 'shortcut' | 'collapsed' | 'full';
}
export type Alignment = 'left' | 'right' | 'center' | null;

/** What each type of node holds. The names are mdast's wherever the meaning is the same. */
export interface NodeFields {
  root: Empty;
  paragraph: Empty;
  /**
   * `id` is an explicit anchor. A `discrete` heading looks like one but opens no section. The depth of a `rebased` one
   * cannot be compared with that of the heading before it, as after an include.
   */
  heading: { depth: number; id?: string; discrete?: boolean; rebased?: boolean };
  thematicBreak: Empty;
  /** `callout` is the kind in `> [!note]`. */
  blockquote: { callout?: string };
  /** `firstNumber` is mdast's `start`, a name that the offset has here. */
  list: { ordered: boolean; firstNumber?: number; spread: boolean };
  /** `marker` is the bullet or number as written at `start`, such as `-` or `3.`. */
  listItem: { marker: string; checked?: boolean; spread: boolean };
  /** Any other block that holds blocks: an admonition, a sidebar, an IATF section. */
  container: { name: string };
  html: Literal;
  code: Literal & { lang?: string; meta?: string; fenced: boolean };
  math: Literal & { meta?: string };
  yaml: Literal;
  toml: Literal;
  json: Literal;
  comment: Literal;
  /**
   * Source that is neither prose nor code, and that no edit may change: an attribute line, a directive, a tag.
   * `touches` is set where it matters that no blank line parts it from the block above or below.
   */
  raw: Literal & { name: string; touches?: 'above' | 'below' | 'both' };
  /** Stands for the text of another file. */
  include: { url: string };
  definition: Resource & Association;
  footnoteDefinition: Association;
  table: { align: Alignment[] };
  tableRow: Empty;
  tableCell: Empty;
  text: Literal;
  emphasis: Empty;
  strong: Empty;
  delete: Empty;
  break: Empty;
  inlineCode: Literal;
  inlineMath: Literal;
  link: Resource;
  image: Resource & { alt: string };
  linkReference: Reference;
  imageReference: Reference & { alt: string };
  footnoteReference: Association;
  /** `[[target#fragment|alias]]`, or `![[…]]` with `embed`. */
  wikiLink: { target: string; fragment?: string; alias?: string; embed: boolean };
  /** `^id` at the end of a block. */
  blockId: { id: string };
  /** `((uuid))`. */
  blockUuid: { id: string };
  /** A paragraph's only content, when that is one link to a note. It holds the link. */
  blockReference: Empty;
  /** `#name`. */
  tag: { name: string };
  /** `key:: value`; the value is its children. */
  property: { key: string };
  mdxjsEsm: Literal;
  mdxFlowExpression: Literal;
  mdxTextExpression: Literal;
  mdxJsxFlowElement: { name?: string; attributes: Record<string, string | null> };
  mdxJsxTextElement: { name?: string; attributes: Record<string, string | null> };
}

export type NodeType = keyof NodeFields;

export interface Point {
  line: number;
  column: number;
  offset: number;
}

export interface NodeBase<Type extends NodeType> extends Range {
  readonly type: Type;
  children: Node[];
  /** These four are known once the tree belongs to a document. */
  readonly parent: Node | undefined;
  readonly line: number;
  readonly endLine: number;
  readonly position: { start: Point; end: Point };
}

export type NodeOf<Type extends NodeType> = Type extends NodeType ? NodeBase<Type> & NodeFields[Type] : never;
export type Node = NodeOf<NodeType>;

const NO_CHILDREN = Object.freeze([]) as unknown as Node[];

/** The one class of all nodes. Lines are looked up on demand, since few nodes are ever asked for theirs. */
export class TreeNode {
  declare type: NodeType;
  declare start: number;
  declare end: number;
  declare children: Node[];
  declare parent: Node | undefined;
  declare source: Source | undefined;
  declare value: string | undefined;

  constructor(type: NodeType, start: number, end: number) {
    this.type = type;
    this.start = start;
    this.end = end;
    this.children = NO_CHILDREN;
    this.parent = undefined;
    this.source = undefined;
    this.value = undefined;
  }

  get line(): number {
    return (this.source as Source).lineAt(this.start);
  }

  /** The line of the last character. */
  get endLine(): number {
    return (this.source as Source).lineAt(Math.max(this.start, this.end - 1));
  }

  get position(): { start: Point; end: Point } {
    const { line, column, endLine, endColumn } = (this.source as Source).place(this);
    return { start: { line, column, offset: this.start }, end: { line: endLine, column: endColumn, offset: this.end } };
  }
}

/** Makes a node for a language's tree. To change a node's children later, assign a new array. */
export function createNode<Type extends NodeType>(
  type: Type,
  start: number,
  end: number,
  fields: NodeFields[Type],
  children?: Node[],
): NodeOf<Type> {
  const node = new TreeNode(type, start, end);
  if (children) node.children = children;
  return Object.assign(node, fields) as unknown as NodeOf<Type>;
}
