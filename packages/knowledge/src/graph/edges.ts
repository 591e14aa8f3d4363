import type { Project } from '@kblint/project';
import { formatAddress } from '../address.ts';
import type { LinkedDocument, LinkKind, Part, Reference } from '../links.ts';
import { type Position, sectionsAt } from '../sections.ts';

export interface GraphNode {
  address: string;
  path: string;
  title?: string;
  /** How many other nodes link to it, and it to. */
  incoming: number;
  outgoing: number;
}

/** One link. Its position is in the file of `from`. */
export interface GraphEdge extends Position {
  from: string;
  to: string;
  kind: LinkKind;
}

/** Gathers nodes and edges. An end of a link is its section if `isNode` says so, and else its document. */
export class GraphBuilder {
  readonly edges: GraphEdge[] = [];
  readonly #nodes = new Map<string, GraphNode>();
  readonly #pairs = new Set<string>();

  constructor(
    private readonly project: Project,
    private readonly documents: ReadonlyMap<string, LinkedDocument>,
    private readonly isNode: (section: Part) => boolean,
  ) {}

  get nodes(): GraphNode[] {
    return [...this.#nodes.values()];
  }

  addNode(path: string, offset?: number): GraphNode {
    const document = this.documents.get(path);
    const section = document && offset !== undefined ? sectionsAt(document, offset).findLast(this.isNode) : undefined;
    const address = formatAddress(this.project, path, section?.fragment);
    const title = section?.title ?? document?.file.facts.title;
    const node = this.#nodes.get(address) ?? {
      address,
      path: this.project.relative(path),
      title,
      incoming: 0,
      outgoing: 0,
    };
    this.#nodes.set(address, node);
    return node;
  }

  /** A link from a node to itself is left out. */
  addEdge({ from, place, path, anchor, kind }: Reference): void {
    const source = this.addNode(from.file.path, place.start);
    const target = this.addNode(path, anchor?.start);
    if (source === target) return;
    const { line, column, endLine, endColumn } = place;
    this.edges.push({ from: source.address, to: target.address, kind, line, column, endLine, endColumn });
    const pair = `${source.address}\0${target.address}`;
    if (this.#pairs.has(pair)) return;
    this.#pairs.add(pair);
    source.outgoing++;
    target.incoming++;
  }
}
