// Compiled against the installed package, with no @types and no skipLibCheck.
import { defineConfig, definePlugin, defineRule, type LintReport, lint, lintText, toVFiles } from 'kblint';
import { defineHost, matchesGlobs } from 'kblint/host';
import { headingParts } from 'kblint/markdown';
import recommended, { rules } from 'kblint/remark';
import { testRule } from 'kblint/testing';

const rule = defineRule({
  name: 'setext',
  kind: 'token',
  description: 'Headings have one style',
  options: {
    style: { enum: ['atx', 'setext'], default: 'atx' },
    depth: { type: 'integer' },
  },
  create({ document, options, report }) {
    const style: 'atx' | 'setext' = options.style;
    // @ts-expect-error An option without a default may be missing.
    options.depth satisfies number;
    // @ts-expect-error There is no such option.
    options.other;
    return {
      heading(node) {
        if (headingParts(document, node).style !== style) report(node, `Level ${node.depth}`);
      },
    };
  },
});

await testRule(rule, { good: ['# A\n'], bad: ['A\n=\n'] });
const config = defineConfig({
  plugins: [definePlugin({ name: 'own', rules: [rule] })],
  rules: { 'own/setext': 'warn' },
});
const [file] = await toVFiles([await lintText('A\n=\n', { config })]);
const report: LintReport = await lint('.', { cwd: new URL('docs', import.meta.url).pathname });
export const seen = [file?.messages[0]?.ruleId, report.summary.files, 'line-length' in rules, 'plugins' in recommended];

export const press = defineHost({
  name: 'press',
  markers: ['press.yml'],
  describe: (site) => ({
    syntax: { dialect: 'gfm', extensions: ['math'] },
    pages: [{ folder: 'text', url: '/', excludes: matchesGlobs(site.settings('press.yml').at('exclude').texts) }],
  }),
});
