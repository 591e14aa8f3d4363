import { posix } from 'node:path';
import { lint } from '@kblint/api';
import { hostedMarkdown } from '@kblint/sites';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseOn } from '../support/documents.ts';
import { findings, folder } from '../support/index.ts';

const relative = (from, to) => encodeURI(posix.relative(posix.dirname(`/${from}`), `/${to}`));
const inline = (from, to, id) => `[x](${relative(from, to)}.md${id})`;
const reference = (from, to, id, n) => `[x][r${n}]\n\n[r${n}]: <${decodeURI(relative(from, to))}.md${id}>`;
const bare = (from, to, id) => `[x](./${relative(from, to)}${id})`;
const html = (from, to, id) => `<a href="${relative(from, to)}.html${id}">x</a>`;
const wiki = (_, to, id) => `[[${posix.basename(to)}${id}|x]]`;

/** How each host's folder is laid out, and the ways to write a link in it. */
const HOSTS = {
  github: { styles: [inline, reference, (_, to, id) => `[x](/${encodeURI(to)}.md${id})`] },
  obsidian: { marker: '.obsidian/app.json', styles: [inline, reference, wiki] },
  foam: { marker: '.foam/x', styles: [inline, reference, bare] },
  iwe: { marker: '.iwe/config.toml', styles: [inline, bare, wiki] },
  mkdocs: {
    marker: 'mkdocs.yml',
    root: 'docs/',
    styles: [inline, reference, (from, to, id) => `[x](../${relative(from, to)}/${id})`],
  },
  docusaurus: { marker: 'docusaurus.config.js', root: 'docs/', styles: [inline, bare] },
  hugo: {
    marker: 'hugo.toml',
    root: 'content/',
    styles: [
      (_, to, id) => `[x](/${encodeURI(to.replaceAll(' ', '-'))}/${id})`,
      (_, to, id) => `[x]({{< ref "/${to}${id}" >}})`,
    ],
  },
  jekyll: { marker: '_config.yml', styles: [inline, html, (_, to, id) => `[x]({% link ${to}.md %}${id})`] },
  mdbook: { marker: 'book.toml', root: 'src/', styles: [inline, reference, html] },
  vitepress: { marker: '.vitepress/config.ts', styles: [inline, bare, html] },
};

const page = fc.record({
  folder: fc.constantFrom('', 'a/', 'a/b c/', 'é/'),
  name: fc.constantFrom('note', 'my note', 'café', '日本', 'c++', 'v1.2 x'),
  links: fc.array(
    fc.record({
      to: fc.nat(),
      style: fc.nat(),
      fault: fc.constantFrom('none', 'none', 'anchored', 'file', 'anchor'),
      nest: fc.constantFrom('', '> ', '- '),
    }),
    { maxLength: 6 },
  ),
});

test.each(Object.entries(HOSTS))(
  '%s: exactly the links that were broken are reported',
  async (_, { marker, root = '', styles }) => {
    const property = fc.asyncProperty(fc.array(page, { minLength: 1, maxLength: 6 }), async (pages) => {
      const names = pages.map(({ folder, name }, index) => `${folder}${name}-${index}`);
      const files = marker ? { [marker]: '' } : {};
      const expected = [];
      for (const [index, from] of names.entries()) {
        const path = `${root}${from}.md`;
        let text = '# Title\n\n## Usage\n\n`[x](code.md)`';
        for (const [n, { to, style, fault, nest }] of pages[index].links.entries()) {
          const target = names[to % names.length] + (fault === 'file' ? '-gone' : '');
          const id = { anchored: '#usage', anchor: '#nowhere' }[fault] ?? '';
          text += `\n\n${nest}${styles[style % styles.length](from, target, id, n)}`;
          const rule = { file: 'broken-link', anchor: 'broken-anchor' }[fault];
          if (rule) expected.push(`${path}:${text.split('\n').length} ${rule}`);
        }
        files[path] = `${text}\n`;
      }
      expect(findings(await lint('.', { cwd: folder(files) })).sort()).toEqual(expected.sort());
    });
    await fc.assert(property, { seed: 3, numRuns: 15 });
  },
);

// biome-ignore format: a word list
const PIECES = [
  'word', ' ', '\n', '\n', '\n\n', '\n\n    ', '\n- ', '\n\t- ', '\n> ', '\n# ', '\n```\n', '`', '*', '[a](', 'b c.md', ')', '[[x|y]]', '![[x#^y]]',
  ' #tag', ' ^id', '%%', 'key:: ', '{#id}', '{: .c }', '{{ x }}', '{% link a.md %}', '{% raw %}', '{% endraw %}', '{{< ref "a" >}}',
  '\n!!! note\n', '\n:::\n', '\n--8<-- "a.md"\n', '{{#include a.md}}', '<!--@include: a.md-->', '&amp;', '\\*', 'é',
];

test.each(hostedMarkdown.hosts.map(({ name }) => name))(
  '%s: masks leave no filler, and every node lies in order within its parent',
  async (flavor) => {
    const property = fc.asyncProperty(
      fc.array(fc.constantFrom(...PIECES), { maxLength: 14, size: 'max' }),
      fc.constantFrom('native', 'remark'),
      async (pieces, parser) => {
        const text = pieces.join('');
        const document = await parseOn(flavor, text, parser);
        for (const { parent, children, source, ...node } of document.allNodes) {
          expect(JSON.stringify(node)).not.toContain('\ue000');
          if (node.type === 'raw') expect(node.value).toBe(document.slice(node));
          const offsets = [node.start, ...children.flatMap(({ start, end }) => [start, end]), node.end];
          expect(offsets).toEqual(offsets.toSorted((a, b) => a - b));
        }
        for (const { path, pathStart, pathEnd } of document.links) {
          if (/^[\w. ]+$/.test(path)) expect(text.slice(pathStart, pathEnd)).toBe(path);
        }
      },
    );
    await fc.assert(property, { seed: 3, numRuns: 100 });
  },
);
