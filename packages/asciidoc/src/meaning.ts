import { type Change, type ChangeKind, type Document, sameTree } from '@kblint/core';
import { render } from './asciidoctor.ts';
import { scanOf } from './parse.ts';

/** Asciidoctor takes quadratic time to number the ids of equal titles. Past this many, the titles stand in for the ids. */
const MANY_TITLES = 1000;

async function rendered(document: Document): Promise<string> {
  const { titles } = scanOf(document);
  const markedLines = document.text.match(/^[=#]{1,6}[ \t]/gm)?.length ?? 0;
  if (Math.max(titles.length, markedLines) <= MANY_TITLES) return render(document.text);
  const words = titles.map(({ node }) =>
    document
      .slice(node)
      .match(/[^\s=#]+/g)
      ?.join('_'),
  );
  return `${await render(document.text, false)}<pre>${words.join('\n')}</pre>`;
}

/** The HTML without the white space that a browser folds, and without what the change may alter. */
export function asSeen(html: string, kind: ChangeKind | undefined): string {
  const fold = (flow: string) => {
    const folded = flow.replace(/[ \t\n]+/g, kind === 'spacing' ? '' : ' ');
    if (kind === 'link-text') return folded.replace(/(<a )(?:(?!<\/?a[ >]).)*/g, '$1');
    if (kind !== 'heading-depth') return folded;
    // The wrappers of a section depend on its level.
    return folded.replace(/<div class="sect(?:\d|ionbody)[^<>]*> ?|<\/div> ?/g, '').replace(/(<\/?h)[1-6]/g, '$1');
  };
  return html
    .split(/(?=<pre[ >])|(?<=<\/pre>)/)
    .map((part) => (/^<pre[ >]/.test(part) ? part : fold(part)))
    .join('');
}

const directivesOf = (document: Document) =>
  scanOf(document)
    .directives.map(({ text }) => text)
    .join('\n');

/** The tree speaks for every branch of a conditional, and Asciidoctor for what a reader sees. Both must agree. */
export async function sameMeaning(before: Document, after: Document, change: Change): Promise<boolean> {
  if (!sameTree(before, after, change) || directivesOf(before) !== directivesOf(after)) return false;
  const { kind } = change;
  if (kind === 'id' || kind === 'generated') return true;
  return asSeen(await before.view(rendered), kind) === asSeen(await after.view(rendered), kind);
}
