import { createNode, type Node, type Range } from '@kblint/core';
import { ownText } from './headings.ts';
import { type Span, spansIn } from './spans.ts';
import { readTarget, type Target } from './targets.ts';

/** A wikiword, anchor link, header link or anchor definition. */
export interface Mention extends Range {
  target: Exclude<Target, { kind: 'url' }>;
  /** Where the target is spelled. */
  inner: Range;
  header?: boolean;
  /** It is in an accent or a parameter, where the editor follows it but does not show it as a link. */
  hidden?: boolean;
}

const inside = ({ start, end }: Range): Range => ({ start: start + 1, end: end - 1 });

/** Adds a node to a run of inline nodes, and keeps neighbouring text in one node. */
export function append(nodes: Node[], node: Node): void {
  const last = nodes.at(-1);
  if (last?.type === 'text' && node.type === 'text') {
    last.value += node.value;
    last.end = node.end;
  } else nodes.push(node);
}

/** Turns prose into nodes, and notes the links and anchors that it passes. */
export class InlineParser {
  readonly mentions: Mention[] = [];

  constructor(private readonly source: string) {}

  #slice({ start, end }: Range): string {
    return this.source.slice(start, end);
  }

  #text(range: Range): Node {
    return createNode('text', range.start, range.end, { value: this.#slice(range) });
  }

  #url({ start, end }: Range, inner: Range): Node {
    return createNode('link', start, end, { url: this.#slice(inner) }, [this.#text(inner)]);
  }

  #link(range: Range, inner: Range, header = false): Node | undefined {
    const { start, end } = range;
    const target = readTarget(this.#slice(inner));
    if (!target || (header && target.kind === 'definition')) return undefined;
    if (target.kind === 'url') return this.#url(range, inner);
    this.mentions.push({ start, end, target, inner, header });
    if (target.kind === 'definition')
      return createNode('raw', start, end, { name: 'anchor', value: this.#slice(range) });
    const [page, fragment] = target.kind === 'page' ? [target.page, target.fragment] : ['', target.name];
    return createNode('wikiLink', start, end, { target: page, fragment, embed: false });
  }

  #noteHiddenLinks(range: Range): void {
    for (const span of spansIn(this.source, range)) {
      const inner = inside(span);
      const target = span.kind === 'brackets' ? readTarget(this.#slice(inner)) : undefined;
      if (target && target.kind !== 'url') this.mentions.push({ ...span, target, inner, hidden: true });
    }
  }

  #span(span: Span): Node {
    const { kind, start, end } = span;
    const inner = inside(span);
    const value = this.#slice(inner);
    switch (kind) {
      case 'url':
        return this.#url(span, inner);
      case 'code':
        return createNode('inlineCode', start, end, { value: value.slice(value.indexOf('}') + 1) });
      case 'special':
        return createNode('strong', start, end, {}, [this.#text(inner)]);
      case 'brackets':
        return this.#link(span, inner) ?? this.#text(span);
      case 'accent':
        this.#noteHiddenLinks(inner);
        return createNode('emphasis', start, end, {}, [this.#text(inner)]);
      case 'parameter':
        this.#noteHiddenLinks(inner);
        return createNode('inlineCode', start, end, { value });
    }
  }

  /** Parses a stretch of one line, and adds it to `nodes`. */
  prose(range: Range, nodes: Node[] = []): Node[] {
    let done = range.start;
    for (const span of spansIn(this.source, range)) {
      if (done < span.start) append(nodes, this.#text({ start: done, end: span.start }));
      append(nodes, this.#span(span));
      done = span.end;
    }
    if (done < range.end) append(nodes, this.#text({ start: done, end: range.end }));
    return nodes;
  }

  /** Like `prose`, but `Text[]` is a header link. */
  heading(range: Range): Node[] {
    const own = ownText(this.#slice(range));
    if (!own.linked) return this.prose(range);
    const inner = { start: range.start + own.start, end: range.start + own.end };
    const whole = { start: inner.start, end: inner.end + '[]'.length };
    const nodes = this.prose({ start: range.start, end: whole.start });
    const link = this.#link(whole, inner, true);
    if (link) nodes.push(link);
    return this.prose({ start: link ? whole.end : whole.start, end: range.end }, nodes);
  }
}
