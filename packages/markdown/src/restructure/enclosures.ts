import {
  appendTo,
  byPosition,
  type Document,
  type Enclosure,
  nodesOf,
  pairMarks,
  type Range,
  RangeSet,
  type SideMark,
} from '@kblint/core';
import { liveTags } from '../facts/elements.ts';
import { pageTemplates } from '../guard/template-ranges.ts';
import { marksOf } from '../host-syntax/mask.ts';
import { CONTROLS_FLOW } from '../templates/scan.ts';

/** Docusaurus reads such a fence as MDX. */
export const mdxBlocks = (document: Document) => document.nodes('code').filter(({ lang }) => lang === 'mdx-code-block');

const codeRanges = (document: Document) => new RangeSet(nodesOf(document, 'code', 'inlineCode'));
const isInCode = (document: Document, { start }: Range) => document.view(codeRanges).at(start) !== undefined;

/** Any other tag may go without its partner, or be a placeholder such as `<name>`. */
const NEEDS_PARTNER = /^<(?:details|div|section|article|aside|blockquote|figure|table|center|[oud]l|template)>$/;

function htmlElements(document: Document): Enclosure[] {
  const inHtml = document
    .view(liveTags)
    .filter(({ selfClosing }) => !selfClosing)
    .map(({ start, end, name, closing }): SideMark => {
      return { start, end, name: `<${/^[A-Z].*[a-z]/.test(name) ? name : name.toLowerCase()}>`, opens: !closing };
    });
  const inBlocks = mdxBlocks(document).flatMap(({ start, end, value }) =>
    Array.from(
      value.matchAll(/<(\/?)([A-Za-z][\w.]*)(?:=>|[^<>])*(?<!\/)>/g),
      ([, slash, name]): SideMark => ({ start, end, name: `<${name}>`, opens: !slash }),
    ),
  );
  return pairMarks([...inHtml, ...inBlocks].sort(byPosition)).filter(
    ({ name, opening, closing }) => (opening && closing) || NEEDS_PARTNER.test(name),
  );
}

function nodesWithBlocks(document: Document): Enclosure[] {
  const elements = document.nodes('mdxJsxFlowElement').flatMap(({ start, end, name = '', children }) => {
    if (children.length === 0) return [];
    const [openingEnd, closingStart] = [
      document.text.lastIndexOf('>', children[0]?.start ?? start) + 1,
      document.text.lastIndexOf('</', end - 1),
    ];
    return { name: `<${name}>`, opening: { start, end: openingEnd }, closing: { start: closingStart, end } };
  });
  const indented = document.nodes('container').map(({ start, end, name }) => ({
    name: `the ${name}`,
    opening: { start, end: document.lineAt(start).end },
    closing: { start: end, end },
  }));
  return [...elements, ...indented];
}

const FENCE = /^[ \t]*(:{3,}|\/{3,}|`{3,}|~{3,})(.*)/gm;

/** By their look, since many a tool that kblint does not know has them. One that is never closed is a directive. */
function fencedContainers(document: Document): Enclosure[] {
  const found: Enclosure[] = [];
  const open: (Range & { fence: string; head: string })[] = [];
  for (const { 0: line, 1: fence = '', 2: rest = '', index: start } of document.text.matchAll(FENCE)) {
    const mark = { start, end: start + line.length, fence, head: line.trim() };
    const type = document.lineAt(mark.end - 1).block?.type;
    if (/[`~]/.test(fence) ? type !== 'raw' : type === 'code') continue;
    if (!/^\s*(?:[\w-]+-end\s*:*\s*)?$/.test(rest)) open.push(mark);
    else {
      const at = open.findLastIndex((each) => each.fence[0] === fence[0] && each.fence.length <= fence.length);
      const [opening] = at < 0 ? [] : open.splice(at);
      if (opening)
        found.push({ name: `"${opening.head}"`, opening, closing: mark, isCarried: /v-pre$/.test(opening.head) });
    }
  }
  return found;
}

const BRANCH = /^\{%[-+~]?\s*(?:else|els?e?if|when)\b/;

/** Each branch of a conditional is one. */
function templateBlocks(document: Document): Enclosure[] {
  const { tags, blocks } = document.view(pageTemplates);
  const run = new Set(marksOf(document).map(({ start }) => start));
  const live = tags.filter((tag) => run.has(tag.start) || !isInCode(document, tag));
  const [byStart, byEnd] = [new Map(live.map((tag) => [tag.start, tag])), new Map(live.map((tag) => [tag.end, tag]))];
  const branches = new Map<Range | undefined, Range[]>();
  for (const tag of live.filter((each) => BRANCH.test(document.slice(each)))) {
    // Blocks come in the order in which they close, so the first around a tag is the innermost.
    const owner = blocks.find(
      ({ name, start, end }) => start < tag.start && tag.start < end && CONTROLS_FLOW.test(name),
    );
    appendTo(branches, owner, tag);
  }
  return blocks.flatMap((block) => {
    const [first, last] = [byStart.get(block.start), byEnd.get(block.end)];
    if (!first || !last) return [];
    const isCarried = /^(?:raw|verbatim)$/.test(block.name);
    const marks = [first, ...((!isCarried && branches.get(block)) || []), last];
    return marks
      .slice(1)
      .map((closing, index) => ({ name: `"${block.name}"`, opening: marks[index], closing, isCarried }));
  });
}

/** The comments that mark a part for an include or for a tool. */
const REGIONS = [
  /(?<opens>ANCHOR|ANCHOR_END):\s*(?<name>[\w-]+)/,
  /-8<-+\s+\[\s*(?<opens>start|end)\s*:\s*(?<name>[\w-]+)/,
  /#(?<opens>end)?(?<name>region)\b/,
  /^\W*(?<name>[\w-]+)[-:](?<opens>start|end)\W*$/i,
];
const COMMENT = /<!--[^\n]*?-->|\{\/\*[^\n]*?\*\/\}/g;

function regions(document: Document): Enclosure[] {
  const marks = Array.from(document.text.matchAll(COMMENT)).flatMap(({ 0: comment, index: start }): SideMark | [] => {
    const words = comment.replace(/^<!--|-->$/g, '');
    const { name, opens = '' } = REGIONS.map((pattern) => pattern.exec(words)?.groups).find(Boolean) ?? {};
    const range = { start, end: start + comment.length };
    return name && !isInCode(document, range) ? { ...range, name: `"${name}"`, opens: !/end/i.test(opens) } : [];
  });
  return pairMarks(marks).filter(({ opening, closing }) => opening && closing);
}

export const enclosures = (document: Document): Enclosure[] =>
  [htmlElements, nodesWithBlocks, fencedContainers, templateBlocks, regions].flatMap((find) => find(document));
