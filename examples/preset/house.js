import { definePlugin, defineRule, textOf } from 'kblint';

const shortHeadings = defineRule({
  name: 'short-headings',
  kind: 'token',
  description: 'Headings are short',
  options: { words: { type: 'integer', minimum: 1, default: 8, description: 'The most words in a heading' } },
  create({ options, report }) {
    return {
      heading(node) {
        const words = textOf(node).match(/\S+/g)?.length ?? 0;
        if (words > options.words) report(node, `The heading has ${words} words; expected at most ${options.words}`);
      },
    };
  },
});

export default definePlugin({ name: 'house', rules: [shortHeadings] });
