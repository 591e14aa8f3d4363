import { closest, type Document, type HeadingContext, type Node, type Range, RangeSet, remember } from '@kblint/core';
import { dialectOf } from '../dialects/index.ts';
import { jsxElements } from '../facts/elements.ts';
import { pageTemplates } from '../guard/template-ranges.ts';
import { isAlone } from '../host-syntax/mask.ts';
import { CONTROLS_FLOW } from '../templates/scan.ts';
import { type HtmlTag, htmlTags } from './html.ts';

type Level = HeadingContext['levels'][number];

/** `<DIV>` is HTML, and `<Aside>` or `<my-card>` is not. */
const COMPONENT = /^[A-Z].*[a-z]|[-.]/;
const HEADING = /^h[1-6]$/i;
const WORTH_A_LOOK = /<(?:h[1-6]|[A-Z]|\w+-)/;
/** The statements that bring in another file. Any shortcode may do so too. */
const INCLUDES = /^\{(?:%-?\s*(?:include|render|remote_include)|\{[<%#]\s*\w)/;

const isInOutline = (node: Node) => !closest(node, 'blockquote', 'listItem', 'footnoteDefinition', 'table');

/** The elements of raw HTML and JSX. An empty one has nothing between its tags. */
function* elementsOf(document: Document): Iterable<Range & { name: string; node: Node; isEmpty: boolean }> {
  for (const node of jsxElements(document)) {
    const { start, end, name = '', children } = node;
    yield { start, end, name, node, isEmpty: children.length === 0 };
  }
  if (!document.nodes('html').some(({ value }) => WORTH_A_LOOK.test(value))) return;
  const open = new Map<string, HtmlTag[]>();
  for (const tag of document.view(htmlTags)) {
    const { name, end } = tag;
    const stack = remember(open, name, () => []);
    const opening = tag.selfClosing ? tag : tag.closing ? stack.pop() : void stack.push(tag);
    if (opening) yield { start: opening.start, end, name, node: opening.node, isEmpty: opening === tag };
  }
}

function looseHeadings(document: Document): Level[] {
  if (!dialectOf(document.file).headingsNeedNoSpace) return [];
  return document.nodes('paragraph').flatMap((paragraph) =>
    Array.from(paragraph.parent?.type === 'root' ? document.slice(paragraph).matchAll(/^#{1,6}/gm) : [], (hashes) => ({
      start: paragraph.start + hashes.index,
      depth: hashes[0].length,
    })),
  );
}

export function headingContext(document: Document): HeadingContext {
  const { text } = document;
  const levels = looseHeadings(document);
  const { tags, blocks } = document.view(pageTemplates);
  const isLive = ({ start }: Range) => document.lineAt(start).block?.type !== 'code';
  const components: Range[] = blocks.filter((block) => !CONTROLS_FLOW.test(block.name) && isLive(block));
  for (const tag of tags) {
    if (INCLUDES.test(document.slice(tag)) && isAlone(text, tag) && isLive(tag)) levels.push({ start: tag.start });
  }
  for (const element of elementsOf(document)) {
    const { start, name, node, isEmpty } = element;
    if (HEADING.test(name) && isInOutline(node)) levels.push({ start, depth: Number(name[1]) });
    else if (COMPONENT.test(name) && !isEmpty) components.push(element);
    else if (COMPONENT.test(name) && isAlone(text, element)) levels.push({ start });
  }
  return { levels, components: new RangeSet(components) };
}
