import { posix } from 'node:path';
import { lint } from '@kblint/api';
import { Project } from '@kblint/project';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hosts } from '../../packages/sites/src/hosts/index.ts';
import { folder, writeFiles } from '../support/index.ts';
import { readExamples, readPages } from '../support/pages.ts';

// Breaking one more link removes no report. Each site's links are broken one after another, until none is left.

const SEED = Number(process.env.FUZZ_SEED ?? 27);
const RULES = { 'broken-link': 'error', 'broken-anchor': 'error', 'unresolved-include': 'error' };
const NAMES = ['peas', 'beans', 'leeks', 'kale'];

const shuffled = (items, seed) =>
  fc.sample(fc.shuffledSubarray(items, { minLength: items.length }), { seed, numRuns: 1 })[0];

/** Returns pages that each link to the next, in all the ways that `write` gives. */
const ring = (pathOf, write) =>
  Object.fromEntries(NAMES.map((name, index) => [pathOf(name), write(NAMES[(index + 1) % NAMES.length])]));
const page = (...links) => `---\ntitle: Page\n---\n\n## Soil\n\n${links.join('\n\n')}\n`;

/** This bounds the time, however many examples a page has. */
const MOST_EXAMPLES = 3;

/**
 * Returns two sites from a host's page: with the files of its first example, and of its last, which turn on its gaps.
 * Both get enough links to source files to make a habit of them, where the site has a rewriter.
 */
function sitesOf(name, text = '') {
  const examples = readExamples(text).filter(({ kind, path }) => kind !== 'bad' && /\.(?:mdx?|qmd)$/.test(path));
  const sites = new Map([examples[0], examples.at(-1)].map((each) => [JSON.stringify(each?.files), each]));
  return Array.from(sites.values(), (example, index) => {
    const title = `${name}, ${index === 0 ? 'first' : 'last'} example`;
    if (!example) return [title, { files: {} }];
    const { dir, ext } = posix.parse(example.path);
    const others = shuffled(examples, SEED + index).slice(0, MOST_EXAMPLES - 1);
    const files = {
      ...example.files,
      ...ring(
        (each) => posix.join(dir, each + ext),
        (next) => page(`[a](${next}${ext}#soil)`, next === NAMES[0] ? '[b](#soil)' : ''),
      ),
      ...Object.fromEntries([...others, example].map(({ path, text }) => [path, text])),
    };
    return [title, { files }];
  });
}

const pages = readPages('packages/sites/src/hosts');
const COMPONENT = 'import Note from "notes";\n\n<Note />';
const chapter = (next) => `== ${next} first\n\n[[before-${next}]]\nText.\n\n`;
const chapters = NAMES.map((name) => `include::parts/${name}.adoc[]`).join('\n\n');

const component = (settings, more) => ({
  'antora.yml': `name: garden\nversion: ~\nnav: [modules/ROOT/nav.adoc]\n${settings}`,
  'modules/ROOT/nav.adoc': '* xref:peas.adoc[]\n',
  'modules/ROOT/images/spade.png': '',
  'modules/ROOT/partials/note.adoc': 'xref:kale.adoc[]\n',
  ...ring(
    (name) => `modules/ROOT/pages/${name}.adoc`,
    (next) =>
      `= Page\n\n[[soil]]\n== Soil\n\nxref:${next}.adoc#soil[] xref:other::${next}.adoc[]\n\nimage::spade.png[]\n\n${more}\n`,
  ),
});

/** `onlySlips` is for a site whose links are its only evidence, as docs/sites.md says. */
const SITES = [
  ...hosts.filter(({ markers }) => markers.length > 0).flatMap(({ name }) => sitesOf(name, pages.get(name))),
  [
    'github',
    {
      files: ring(
        (name) => `docs/${name}.md`,
        (next) => page(`[a](${next}.md#soil)`, `[b](/docs/${next}.md)`, '[c](#soil)', '[d](/gone/away)'),
      ),
    },
  ],
  [
    'an inferred site',
    {
      files: ring(
        (name) => `web/content/${name}.md`,
        (next) => page('[a](/guide/peas#soil)', `[b](/guide/${next}/)`, '[c](/guide/gone)'),
      ),
    },
  ],
  [
    'an inferred site with two conventions',
    {
      files: ring(
        (name) => `web/content/${name}.md`,
        (next) => page(`[a](/guide/${next}/)`, `[b](./${next})`, '[c](/guide/gone)'),
      ),
      onlySlips: true,
    },
  ],
  [
    'an inferred site of MDX',
    {
      files: ring(
        (name) => `web/content/${name}.mdx`,
        (next) => page(COMPONENT, '[a](/guide/peas#soil)', `[b](/guide/${next}/)`, '[c](/guide/gone)'),
      ),
      onlySlips: true,
    },
  ],
  [
    'an inferred site of MDX, with relative URLs',
    {
      files: ring(
        (name) => `web/content/${name}.mdx`,
        (next) => page(`[a](./${next})`, '[b](./gone)'),
      ),
      onlySlips: true,
    },
  ],
  [
    'an inferred vault',
    {
      files: ring(
        (name) => `notes/${name}.md`,
        (next) => page(`[[${next}]]`, `[[${next}#Soil|a]]`, '[[gone]]'),
      ),
      onlySlips: true,
    },
  ],
  [
    'a "sites" entry',
    {
      files: ring(
        (name) => `docs/${name}.mdx`,
        (next) => page(COMPONENT, `[a](/read/${next}#soil)`, `[b](${next}.mdx)`, '[c](/api/made)'),
      ),
      config: { sites: [{ pages: 'docs', url: '/read/', generated: ['/api/**'] }] },
    },
  ],
  [
    'an AsciiDoc book',
    {
      files: {
        'book.adoc': `= Book\n:imagesdir: img\n\n${chapters}\n\nifdef::extra[]\n<<extra>>\nendif::[]\n`,
        'img/spade.png': '',
        'code.txt': '',
        ...ring(
          (name) => `parts/${name}.adoc`,
          (next) =>
            `${chapter(next)}<<before-${next}>>\n\nxref:book.adoc#before-peas[]\n\nimage::spade.png[]\n\n----\ninclude::../code.txt[]\n----\n`,
        ),
      },
    },
  ],
  ['Antora', { files: component('', 'include::partial$note.adoc[]') }],
  [
    'Antora with a collector',
    { files: component('ext:\n  collector:\n    run: make\n    scan: { dir: build }\n', 'xref:made/index.adoc[]') },
  ],
];

/** Returns the ways to break each link of a site: the ranges of its file's name, and of its fragment. */
async function linksIn(cwd, files, config) {
  const project = new Project({ cwd, config });
  const { workspace } = project;
  const links = [];
  for (const [path, text] of Object.entries(files)) {
    const file = await project.loadFacts(`${cwd}/${path}`);
    for (const link of file?.facts.links ?? []) {
      const name = /([^/$:]*?)(?:\.\w+)?\/?$/d.exec(text.slice(link.pathStart, link.pathEnd)).indices[1];
      const ranges = [name.map((offset) => link.pathStart + offset), [link.fragmentStart ?? 0, link.fragmentEnd ?? 0]];
      const parts = ranges.filter(([start, end]) => /[a-z]/i.test(text.slice(start, end)));
      // Once the link that brings a file into the site is broken, the build no longer reads that file.
      const brings = link.kind === 'include' || path.endsWith('SUMMARY.md');
      const target = brings && (await workspace.settle(() => workspace.resolve(link, file))).path;
      if (parts.length > 0) links.push({ path, parts, brought: target && project.relative(target) });
    }
  }
  return links;
}

/** Changes the last letter in a range, or all of them. The length stays, and so does the place of every link. */
function damaged(text, [start, end], isSlip) {
  const letters = isSlip ? /[a-z](?=[^a-z]*$)/i : /[a-z]/gi;
  const part = text.slice(start, end).replace(letters, (letter) => (letter === 'q' ? 'z' : 'q'));
  return text.slice(0, start) + part + text.slice(end);
}

test.each(SITES)('%s', async (_, { files: original, config: own, onlySlips }) => {
  const files = { ...original };
  const cwd = folder({ '.git/HEAD': '', ...files });
  const config = { extends: [], rules: RULES, ...own };
  const reported = async () =>
    (await lint('.', { cwd, config })).files.flatMap(({ path, diagnostics }) =>
      diagnostics.map(({ line, column }) => `${path}:${line}:${column}`),
    );
  const links = shuffled(await linksIn(cwd, files, config), SEED);
  const choices = fc.sample(fc.tuple(fc.boolean(), fc.nat()), { seed: SEED, numRuns: links.length });
  const first = await reported();
  let before = first;
  for (const [index, { path, parts, brought }] of links.entries()) {
    const [isSlip, part] = choices[index];
    files[path] = damaged(files[path], parts[part % parts.length], onlySlips || isSlip);
    writeFiles(cwd, { [path]: files[path] });
    const after = await reported();
    expect(
      before.filter((each) => !after.includes(each) && !each.startsWith(`${brought}:`)),
      `${path} became:\n${files[path]}`,
    ).toEqual([]);
    before = after;
  }
  expect(before.length).toBeGreaterThan(first.length);
});
