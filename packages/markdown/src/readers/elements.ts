// HTML as engines see it that follow its tags, where CommonMark goes by blank lines.

export interface Tag {
  /** In lower case. */
  name: string;
  end: number;
  closing: boolean;
  /** It needs no closing tag. */
  empty: boolean;
  /** The value of its `markdown` attribute, which is `1` where it has none. */
  markdown: string | undefined;
}

export const BLOCK_ELEMENTS = new Set(
  `address article aside blockquote body canvas center colgroup dd details div dl dt fieldset figcaption figure footer form
  group h1 h2 h3 h4 h5 h6 header hgroup hr html iframe legend li main map math menu nav noscript object ol option output p
  pre progress script section style summary table tbody td textarea tfoot th thead tr ul video`.split(/\s+/),
);

const TAG = /<(\/?)([A-Za-z][\w:.-]*)(?=[\s/>])((?:"[^"]*"|'[^']*'|[^<>"'])*)>/y;
const VOID = /^(?:area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/;
const MARKDOWN = /\smarkdown(?:\s*=\s*["']?(\w*)|(?=[\s/]|$))/;

export function tagAt(text: string, offset: number): Tag | undefined {
  TAG.lastIndex = offset;
  const match = TAG.exec(text);
  if (!match) return undefined;
  const [, slash, written = '', attributes = ''] = match;
  const name = written.toLowerCase();
  const markdown = MARKDOWN.exec(attributes);
  return {
    name,
    end: TAG.lastIndex,
    closing: slash === '/',
    empty: VOID.test(name) || attributes.endsWith('/'),
    markdown: markdown ? (markdown[1] ?? '1') : undefined,
  };
}

/** Where an element's content ends, and where its closing tag does. One that is never closed takes all the rest. */
export function elementEnd(text: string, opening: Tag): [content: number, end: number] {
  let depth = opening.empty ? 0 : 1;
  let [start, end] = [opening.end, opening.end];
  while (depth > 0) {
    start = text.indexOf('<', end);
    if (start < 0) return [text.length, text.length];
    const tag = tagAt(text, start);
    end = tag?.end ?? commentEnd(text, start) ?? start + 1;
    if (tag?.name === opening.name && !tag.empty) depth += tag.closing ? -1 : 1;
  }
  return [start, end];
}

/** The end of a comment that starts at an offset. One that is never closed takes all the rest. */
export function commentEnd(text: string, offset: number): number | undefined {
  if (!text.startsWith('<!--', offset)) return undefined;
  const close = text.indexOf('-->', offset + 4);
  return close < 0 ? text.length : close + 3;
}

const HOLDS_NO_BLOCKS = /^(?:p|h[1-6]|dt|th|legend|caption|pre|script|style|math|textarea)$/;

/** Whether an element asks for its content to be read as blocks of Markdown. */
export const holdsBlocks = ({ name, markdown, empty }: Tag): boolean =>
  !empty && (markdown === 'block' || (markdown === '1' && !HOLDS_NO_BLOCKS.test(name)));
