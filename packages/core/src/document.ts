import { emptyFacts, type Facts, type Link } from './facts.ts';
import { parsedFrontmatter } from './frontmatter.ts';
import type { FileContext, Language, ParseResult, Problem } from './language.ts';
import { LIMITS, nestingError } from './limits.ts';
import type { Node, NodeOf, NodeType, TreeNode } from './nodes.ts';
import { outlineOf, type Section } from './outline.ts';
import { RangeSet } from './ranges.ts';
import { type Place, type Range, Source } from './source.ts';
import { CONTAINER_TYPES } from './tree.ts';

/** One line, without its line end. A text that ends with a line end has an empty last line. */
export interface Line extends Range {
  readonly number: number;
  readonly text: string;
  /** The paragraph, heading, code block, table or other leaf block that the line belongs to. */
  block: Node | undefined;
}

/** Most rules settle most lines by their offsets, so the text is cut only on demand. */
class LazyLine implements Line {
  declare readonly start: number;
  declare readonly end: number;
  declare readonly number: number;
  declare block: Node | undefined;
  declare private readonly whole: string;

  constructor(whole: string, start: number, end: number, number: number) {
    this.start = start;
    this.end = end;
    this.number = number;
    this.block = undefined;
    this.whole = whole;
  }

  get text(): string {
    return this.whole.slice(this.start, this.end);
  }
}

const NONE: readonly never[] = Object.freeze([]);
const factsOf = (document: Document): Facts => ({ ...emptyFacts(), ...document.language.facts?.(document) });

/** A parsed file and its views. Each view is computed once, and only if something asks for it. */
export class Document {
  /** The file's text with `\n` line ends and no byte order mark. All offsets point into it. */
  readonly text: string;
  readonly root: NodeOf<'root'>;
  /** Every node, in document order. */
  readonly allNodes: readonly Node[];
  /** The host's own syntax, such as template tags. Nothing inside is reported or edited. */
  readonly opaque: RangeSet;
  readonly problems: readonly Problem[];
  /** Whatever the language's parser kept for its own rules. */
  readonly data: unknown;
  readonly #byType = new Map<NodeType, Node[]>();
  readonly #views = new Map<unknown, unknown>();
  #lines: Line[] | undefined;

  private constructor(
    readonly source: Source,
    readonly language: Language,
    readonly file: FileContext,
    parsed: ParseResult,
  ) {
    this.text = source.text;
    this.root = parsed.root;
    this.opaque = new RangeSet(parsed.opaque ?? NONE);
    this.problems = parsed.problems ?? NONE;
    this.data = parsed.data;
    this.allNodes = this.#index();
  }

  /** Throws a `DocumentError` when the text cannot be read as the language. */
  static async parse(text: string | Source, language: Language, file: FileContext): Promise<Document> {
    const source = typeof text === 'string' ? new Source(text) : text;
    return new Document(source, language, file, await language.parse(source.text, file));
  }

  /** The one walk over the tree. It keeps its own stack, so depth cannot overflow the call stack. */
  #index(): Node[] {
    const all: Node[] = [];
    const { source } = this;
    const byType = this.#byType;
    const positions: number[] = [];
    let parent: Node | undefined;
    let siblings: Node[] = [this.root];
    let position = 0;
    for (;;) {
      if (position === siblings.length) {
        if (!parent?.parent) return all;
        parent = parent.parent;
        siblings = parent.children;
        position = positions.pop() as number;
        continue;
      }
      const node = siblings[position++] as Node;
      (node as unknown as TreeNode).source = source;
      (node as unknown as TreeNode).parent = parent;
      all.push(node);
      const { type, children } = node;
      const sameType = byType.get(type);
      if (sameType) sameType.push(node);
      else byType.set(type, [node]);
      if (children.length === 0) continue;
      if (positions.push(position) > LIMITS.nestingDepth) throw nestingError(node.start);
      parent = node;
      siblings = children;
      position = 0;
    }
  }

  /** Absolute, with `/`. */
  get path(): string {
    return this.file.path;
  }

  /** The nodes of one type, in document order. */
  nodes<Type extends NodeType>(type: Type): readonly NodeOf<Type>[] {
    return (this.#byType.get(type) ?? NONE) as readonly NodeOf<Type>[];
  }

  get lines(): readonly Line[] {
    this.#lines ??= this.#splitLines();
    return this.#lines;
  }

  #splitLines(): Line[] {
    const { text, source } = this;
    const starts = source.lineStarts;
    const lines: Line[] = new Array(starts.length);
    for (let index = 0; index < starts.length; index++) {
      const start = starts[index] as number;
      const end = index + 1 < starts.length ? (starts[index + 1] as number) - 1 : text.length;
      lines[index] = new LazyLine(text, start, end, index + 1);
    }
    for (const type of CONTAINER_TYPES) {
      for (const container of this.nodes(type)) {
        for (const block of container.children) {
          if (CONTAINER_TYPES.has(block.type)) continue;
          const { start, end } = block;
          for (let index = source.lineAt(start) - 1; index < lines.length; index++) {
            const line = lines[index] as Line;
            if (line.start >= end) break;
            line.block = block;
          }
        }
      }
    }
    return lines;
  }

  /** The line with this number, which starts at 1. */
  line(number: number): Line | undefined {
    return number > 0 ? this.lines[number - 1] : undefined;
  }

  /** The line that holds an offset. */
  lineAt(offset: number): Line {
    return this.lines[this.source.lineAt(offset) - 1] as Line;
  }

  slice({ start, end }: Range): string {
    return this.text.slice(start, end);
  }

  place(range: Range): Place {
    return this.source.place(range);
  }

  /** Runs `compute` once per document. Declare it at module level, so that rules share the result. */
  view<Value>(compute: (document: Document) => Value): Value {
    let value = this.#views.get(compute) as Value;
    if (value === undefined && !this.#views.has(compute)) {
      value = compute(this);
      this.#views.set(compute, value);
    }
    return value;
  }

  get frontmatter(): Record<string, unknown> | undefined {
    return this.view(parsedFrontmatter).data;
  }

  get facts(): Facts {
    return this.view(factsOf);
  }

  /** Links and includes that point into the project. */
  get links(): readonly Link[] {
    return this.facts.links;
  }

  /** The top sections, each with its subsections. */
  get outline(): readonly Section[] {
    return this.view(outlineOf);
  }
}
