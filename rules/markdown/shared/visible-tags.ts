import { type Document, type Range, RangeSet } from '@kblint/core';
import { type HtmlTag, htmlTags } from '@kblint/markdown';

function backtickSpans(source: string, base: number): Range[] {
  const runs = [...source.matchAll(/`+/g)];
  const lastOfLength = new Map(runs.map((run) => [run[0], run]));
  const spans: Range[] = [];
  let open: RegExpExecArray | undefined;
  for (const run of runs) {
    if (!open) open = lastOfLength.get(run[0]) === run ? undefined : run;
    else if (run[0] === open[0]) {
      spans.push({ start: base + open.index, end: base + run.index });
      open = undefined;
    }
  }
  return spans;
}

/** A view: opening tags, apart from those that an author has put in backticks inside an HTML block. */
export function openingTags(document: Document): HtmlTag[] {
  const blocks = document.nodes('html').filter(({ value }) => value.includes('`'));
  const quoted = new RangeSet(blocks.flatMap((node) => backtickSpans(document.slice(node), node.start)));
  return document.view(htmlTags).filter((tag) => !tag.closing && !quoted.at(tag.start));
}
