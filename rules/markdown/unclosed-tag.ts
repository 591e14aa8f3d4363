import { defineRule, quote, words } from '@kblint/core';
import { type HtmlTag, liveTags } from '@kblint/markdown';

const VOID = /^(?:area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/;
const END_IS_OPTIONAL =
  /^(?:body|caption|colgroup|dd|dt|head|html|li|optgroup|option|p|rp|rt|tbody|td|tfoot|th|thead|tr)$/;

const nameOf = (tag: HtmlTag) => tag.name.toLowerCase();

export default defineRule({
  name: 'unclosed-tag',
  kind: 'document',
  languages: ['markdown'],
  description: 'HTML and XML-style tags are closed, in the order in which they were opened',
  options: {
    ignored_tags: words([], 'Tags that need no partner'),
  },
  create: ({ document, options, report }) => ({
    document() {
      const ignored = new Set(options.ignored_tags.map((name) => name.toLowerCase()));
      const open: HtmlTag[] = [];
      const counts = new Map<string, number>();
      /** The tags that were reported when an outer one closed, so that their own late closing is no second defect. */
      const cutOff = new Map<string, number>();
      const count = (map: Map<string, number>, name: string, by: number) => map.set(name, (map.get(name) ?? 0) + by);
      const unclosed = (tag: HtmlTag, where: string) => {
        if (END_IS_OPTIONAL.test(nameOf(tag))) return;
        report(tag, `${quote(`<${tag.name}>`)} is not closed; expected ${quote(`</${tag.name}>`)}${where}`);
      };
      for (const tag of document.view(liveTags)) {
        const name = nameOf(tag);
        if (tag.selfClosing || VOID.test(name) || ignored.has(name)) continue;
        if (!tag.closing) {
          open.push(tag);
          count(counts, name, 1);
        } else if (counts.get(name)) {
          for (let inner = open.pop(); inner; inner = open.pop()) {
            count(counts, nameOf(inner), -1);
            if (nameOf(inner) === name) break;
            count(cutOff, nameOf(inner), 1);
            unclosed(inner, ` before the ${quote(`</${tag.name}>`)} on line ${document.source.lineAt(tag.start)}`);
          }
        } else if (cutOff.get(name)) count(cutOff, name, -1);
        else report(tag, `${quote(`</${tag.name}>`)} closes nothing; expected ${quote(`<${tag.name}>`)} before it`);
      }
      for (const tag of open) unclosed(tag, '');
    },
  }),
});
