import { type Range, remember } from '@kblint/core';

// Finds what may be template syntax by its look alone, since many a page is built by a tool that kblint does not know.

export interface TemplateTag extends Range {
  /** A `value` writes text. A `statement` or a comment may write nothing. */
  kind: 'value' | 'statement';
}

/** A pair of tags, and all between them. */
export interface TemplateBlock extends Range {
  name: string;
  holdsMarkdown: boolean;
}

export interface Templates {
  tags: TemplateTag[];
  blocks: TemplateBlock[];
}

const between = (opening: string, closing: string, stop = '```') =>
  `${opening}(?:(?!${opening}|${stop})[^]){0,4000}?${closing}`;

const TAG = new RegExp(
  [
    between('\\{\\{<', '>\\}\\}'),
    between('\\{\\{%', '%\\}\\}'),
    between('\\{\\{', '\\}\\}', '```|\\n\\n'),
    between('\\{%', '%\\}'),
    between('\\{/\\*', '\\*/\\}'),
    between('\\{#[-\\s]', '#\\}'),
  ].join('|'),
  'g',
);
export const TAG_OPENING = /\{(?:[{%]|\/\*|#[-\s])/;
const NAME = /^\{(?:%[-+~]?|\{[<%])\s*(\/\s*|end_?)?([\w./-]*)/;

/** They only decide whether their content is written, and how often. */
export const CONTROLS_FLOW = /^(?:if|unless|case|for|with|block|raw|verbatim)$/;
/** Boxes that several hosts have. */
const WRAPS_MARKDOWN = /^(?:hint|note|callout|tabs?|stepper|step|columns?|details|markdown|content-ref)$/;

function holdsMarkdown(opening: string, name: string): boolean {
  // Hugo hands the content of a `{{< >}}` pair to its template as it is written.
  if (opening.startsWith('{{')) return opening[2] === '%' && !/code|highlight|math|raw/.test(name);
  return CONTROLS_FLOW.test(name) || WRAPS_MARKDOWN.test(name);
}

export function scanTemplates(text: string): Templates {
  const found: Templates = { tags: [], blocks: [] };
  if (!TAG_OPENING.test(text)) return found;
  const open = new Map<string, Range[]>();
  let lastCall = '';
  for (const { 0: source, index: start } of text.matchAll(TAG)) {
    const end = start + source.length;
    found.tags.push({ start, end, kind: /^\{\{(?!%)/.test(source) ? 'value' : 'statement' });
    const [head, closes, written = ''] = NAME.exec(source) ?? [];
    if (!head || /\/\s*[>%]\}\}$/.test(source)) continue;
    // Zola closes any `{% name() %}` with `{% end %}`.
    const name = written || (closes ? lastCall : '');
    if (source[head.length] === '(') lastCall = name;
    const stack = remember(open, name, () => []);
    const opening = closes ? stack.pop() : void stack.push({ start, end });
    if (!opening) continue;
    const isMarkdown = holdsMarkdown(text.slice(opening.start, opening.end), name);
    found.blocks.push({ start: opening.start, end, name, holdsMarkdown: isMarkdown });
  }
  return found;
}
