import { type Anchor, type Document, type Facts, type Identifier, type Link, textOf } from '@kblint/core';
import { HeadingFinder } from './heading-finder.ts';
import { ownText } from './headings.ts';
import type { Mention } from './inline.ts';
import { contentOf, linesOf, type XiLine } from './lines.ts';
import { headingText, type XiData } from './parse.ts';

/** `facts.data.xi`. */
export interface XiFacts {
  /** The source text of each heading. `facts.anchors` starts with their anchors, and the `[name#]` ones follow. */
  headings: string[];
}

/** Keeps ids short on a page that repeats one heading without end. */
const MAX_STEPS = 8;

/** The editor jumps to any line that ends as a heading does, however it is indented. */
const isJumpTarget = ({ text, indent, code }: XiLine) =>
  !code && text.length > indent.length + 2 && /[ \t]\.$/.test(text);

function nameOf(heading: string): string {
  const { start, end } = ownText(heading);
  return heading.slice(start, end) || heading;
}

/** Gives each heading a fragment that leads to it: its name, or that after its parent's or its neighbour's fragment. */
function headingIds(lines: readonly XiLine[], headings: readonly string[]): string[] {
  const finder = new HeadingFinder(headings);
  const open: { column: number; steps: string[] }[] = [];
  return lines.map(({ column }, index) => {
    const name = nameOf(headings[index] as string).toLowerCase();
    const neighbour = open.at(-1);
    while ((open.at(-1)?.column ?? -1) >= column) open.pop();
    const routes = [[], open.at(-1)?.steps ?? [], neighbour?.steps ?? []].map((route) => [...route, name]);
    const steps = routes.find((route) => route.length <= MAX_STEPS && finder.find(route) === index) ?? [name];
    open.push({ column, steps });
    return steps.join('#');
  });
}

function headingAnchors(document: Document, lines: readonly XiLine[], headings: readonly string[]): Anchor[] {
  const nodes = new Map(document.nodes('heading').map((node) => [node.start, node]));
  const ids = headingIds(lines, headings);
  return lines.map((line, index) => {
    const place = document.place(contentOf(line));
    const id = ids[index] as string;
    const node = nodes.get(place.start);
    if (!node) return { ...place, id, kind: 'explicit' };
    return { ...place, id, kind: 'heading', title: nameOf(headings[index] as string), depth: node.depth };
  });
}

function linkOf(document: Document, mention: Mention, path: string, fragment: string | undefined): Link {
  const { inner, header, hidden } = mention;
  const pathEnd = inner.start + path.length;
  return {
    ...document.place(mention),
    kind: 'link',
    syntax: header ? 'header' : 'wikiword',
    path,
    pathStart: inner.start,
    pathEnd,
    ...(fragment !== undefined && { fragment, fragmentStart: pathEnd + 1, fragmentEnd: inner.end }),
    ...(hidden && { optional: true }),
  };
}

/** The heading that opens the page. A meta heading further down is a list of references. */
function titleOf({ root }: Document): string | undefined {
  const [first] = root.children;
  return first?.type === 'heading' ? textOf(first).trim() : undefined;
}

export function xiFacts(document: Document): Partial<Facts> {
  const targets = linesOf(document).filter(isJumpTarget);
  const headings = targets.map((line) => document.slice(headingText(line)));
  const anchors = headingAnchors(document, targets, headings);
  const links: Link[] = [];
  const ids: Identifier[] = [];
  for (const mention of (document.data as XiData).mentions) {
    const { target } = mention;
    if (target.kind === 'page') links.push(linkOf(document, mention, target.page, target.fragment));
    else if (target.kind === 'anchor') links.push(linkOf(document, mention, '', target.name));
    else {
      const place = document.place(mention);
      anchors.push({ ...place, id: target.name, kind: 'explicit' });
      if (!mention.hidden) ids.push({ ...place, id: target.name.toLowerCase(), scope: 'file', kind: 'anchor' });
    }
  }
  return { title: titleOf(document), anchors, links, ids, data: { xi: { headings } satisfies XiFacts } };
}
