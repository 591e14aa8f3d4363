import type { Program } from '@babel/types';
import { ifReadable, lazyImport } from '@kblint/core';
import { parseScript } from './script-outline.ts';

const htmlparser = lazyImport<typeof import('htmlparser2')>('htmlparser2');

/** A browser runs a script whose type is absent, `module`, or such as `text/javascript`. */
const RUNNABLE_TYPE = /^(?:|module|\w+\/(?:java|ecma)script)$/i;

/** Returns the inline scripts of a page that parse, with offsets into the page, and the `src` of the others. */
export function scriptsIn(html: string): { programs: Program[]; sources: string[] } {
  const programs: Program[] = [];
  const sources: string[] = [];
  let start: number | undefined;
  const parser = new (htmlparser().Parser)({
    onopentag(name, { src, type = '' }) {
      if (name !== 'script') return;
      if (src) sources.push(src);
      else if (RUNNABLE_TYPE.test(type)) start = parser.endIndex + 1;
    },
    onclosetag() {
      const program = ifReadable(() =>
        start === undefined ? undefined : parseScript(html.slice(start, parser.startIndex), '', start),
      );
      if (program) programs.push(program);
      start = undefined;
    },
  });
  parser.end(html);
  return { programs, sources };
}
