import { type Document, defineRule, definitionsOf, flag, quote, words } from '@kblint/core';
import { lenient, markdownlint } from './shared/metadata.ts';
import { parentsOfText } from './shared/text-parents.ts';
import { type UndefinedReference, undefinedReferences } from './shared/undefined-references.ts';

/** `grid[row][column]`, `[0-9][a-f]` and citations such as `[1][2]` only look like references. */
function isSurelyLink(text: string, { start, end }: UndefinedReference): boolean {
  const source = text.slice(start, end);
  const touchesWord = /[\p{L}\d_\])]/u.test(text[start - 1] ?? '') || /[\p{L}\d*+{[]/u.test(text[end] ?? '');
  return !touchesWord && /^\[[^\]]*\p{Ll}{2}/u.test(source) && !/\[\^|\[[^\]]?\w-\w\]/.test(source);
}

/** For each definition whose label a template writes, the text before and after the tags. */
const templatedLabels = (document: Document) =>
  document.nodes('definition').flatMap(({ identifier }) => {
    const [match, before = '', after = ''] = /^(.*?)\{[{%].*[%}]\}(.*)$/.exec(identifier) ?? [];
    return match ? { before, after } : [];
  });

const isDefined = (document: Document, label: string) =>
  document.view(definitionsOf).has(label) ||
  document.view(templatedLabels).some(({ before, after }) => label.startsWith(before) && label.endsWith(after));

export default defineRule({
  name: 'reference-links-images',
  ...markdownlint('MD052', 'images', 'links'),
  kind: 'document',
  description: 'Reference links and images have a definition',
  options: {
    shortcut_syntax: flag(false, 'Also report a lone `[label]`'),
    ignored_labels: words(['x'], 'Labels that need no definition'),
    lenient: lenient('Pass over indices, patterns and citations, and do report link text that is all code'),
  },
  create: ({ document, options, report }) => ({
    document() {
      if (!document.text.includes(options.shortcut_syntax ? ']' : '][')) return;
      for (const parent of parentsOfText(document, options.shortcut_syntax ? /\]/ : /\]\[/)) {
        for (const reference of undefinedReferences(document, parent)) {
          const { label, form, markupOnly } = reference;
          if ((form === 'shortcut' && !options.shortcut_syntax) || options.ignored_labels.includes(label)) continue;
          if (isDefined(document, label) || (options.lenient ? !isSurelyLink(document.text, reference) : markupOnly))
            continue;
          report(reference, `Label ${quote(label)} has no definition; expected a line "[label]: destination"`);
        }
      }
    },
  }),
});
