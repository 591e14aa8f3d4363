import { posix } from 'node:path';
import { lint } from '@kblint/api';
import { flattenOutline } from '@kblint/core';
import { addressOf } from '@kblint/knowledge';
import { discover, Project } from '@kblint/project';
import { planEdit, planExtract, planInline, planRename, referencesIn } from '@kblint/refactor';
import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { LANGUAGES, outlines, writeBase } from '../../../test/support/bases.ts';
import { base } from '../../../test/support/refactor.ts';

const RUNS = { seed: 10, numRuns: 8 };

// An IATF index holds the time at which it was written.
beforeEach(() => vi.useFakeTimers({ toFake: ['Date'] }));
afterEach(() => vi.useRealTimers());

/** What there is to operate on, and for each link to a section, the word that the section opens with. */
async function inspect(root) {
  const project = new Project({ cwd: root });
  const { workspace } = project;
  const state = { pages: [], sections: [], references: [], targets: {} };
  for (const path of (await discover(project, ['.'])).files) {
    const opened = await project.open(path);
    const { document } = opened;
    const name = project.relative(path);
    state.pages.push(name);
    for (const section of flattenOutline(document.outline).filter(({ title }) => !/^Title of/.test(title)))
      state.sections.push({ address: addressOf(project, document, section), title: section.title, page: name });
    for (const { link } of await referencesIn(project, opened)) state.references.push(`${name}#L${link.line}`);
    const file = workspace.file(path);
    for (const link of file.facts.links) {
      const { anchor, path: page, anchorPath = page } = await workspace.settle(() => workspace.resolve(link, file));
      const key = /\bk\d+/.exec(document.line(link.line).text)?.[0];
      if (anchor && key) state.targets[key] = /\bw\d+/.exec(workspace.readText(anchorPath).slice(anchor.start))?.[0];
    }
  }
  return state;
}

const pick = (list, index) => list[index % list.length];
const PLACES = ['', 'docs/', 'new place/', 'docs/deep/er/'];
const NAMES = ['Setup', 'Usage', 'Brand new', 'Q & A'];

/** Each gives the arguments of `base.run`, and for a rename those that undo it. */
const OPERATIONS = {
  moveFile({ pages }, a, b, step) {
    const from = pick(pages, a);
    const place = from.endsWith('.xi') ? pick(PLACES, b).replace(' ', '_') : pick(PLACES, b);
    const to = `${place}${b % 3 === 0 ? 'moved' : posix.parse(from).name}${step}${posix.extname(from)}`;
    return { args: [planRename, from, to], back: () => [planRename, to, from] };
  },
  moveFolder({ pages }, a, b, step) {
    const from = posix.dirname(pick(pages, a));
    const to = `${b % 2 ? 'under/' : ''}folder${step}`;
    return from !== '.' && { args: [planRename, from, to], back: () => [planRename, to, from] };
  },
  retitle({ sections }, a, b) {
    const { address, title, page } = pick(sections, a);
    return {
      args: [planRename, address, `${page}#${pick(NAMES, b)}`],
      back: ([now]) => [planRename, now, `${page}#${title}`],
    };
  },
  extract: ({ sections }, a, b) => ({
    args: [planExtract, pick(sections, a).address, { key: b % 2 ? 'parts/{{slug}}' : undefined }],
  }),
  extractAll: ({ pages }, a) => ({ args: [planExtract, pick(pages, a), { all: true }] }),
  inline: ({ references }, a) => references.length > 0 && { args: [planInline, pick(references, a)] },
  moveSection: ({ sections }, a, b) => ({
    args: [planEdit, pick(sections, a).address, { kind: 'move-after', target: pick(sections, b).address }],
  }),
  insert({ sections }, a, b) {
    const { address, page } = pick(sections, a);
    const content = { '.md': '## Setup\n\nNew.', '.adoc': '== Setup\n\nNew.', '.xi': 'Setup .\n. New.' }[
      posix.extname(page)
    ];
    return {
      args: [
        planEdit,
        address,
        content ? { kind: pick(['before', 'after'], b), content } : { kind: 'append', content: 'New.' },
      ],
    };
  },
};

const operation = (...names) => fc.tuple(fc.constantFrom(...names), fc.nat(), fc.nat());
const words = (files) =>
  Object.values(files)
    .join('\n')
    .match(/\bw\d+\b/g)
    .sort();
const keys = (files) =>
  new Set(
    Object.values(files)
      .join('\n')
      .match(/\bk\d+\b/g),
  );
const broken = async (kb) =>
  (await kb.findings()).filter((each) => /broken|unresolved|ambiguous|undefined|iatf-[is]/.test(each));

async function soundBase(language, outline) {
  const kb = base(writeBase(language, outline));
  await lint('.', { cwd: kb.root, fix: true });
  expect(await broken(kb)).toEqual([]);
  return kb;
}

describe.each(Object.entries(LANGUAGES))('%s', (_, language) => {
  test('random operations break no link and lose no text', async () => {
    const count = { applied: 0, refused: 0 };
    const steps = fc.array(operation(...Object.keys(OPERATIONS), 'extract', 'inline'), { minLength: 4, maxLength: 4 });
    const property = fc.asyncProperty(outlines, steps, async (outline, operations) => {
      const kb = await soundBase(language, outline);
      let state = await inspect(kb.root);
      const { targets } = state;
      const original = kb.files();
      for (const [step, [name, a, b]] of operations.entries()) {
        const { args } = OPERATIONS[name](state, a, b, step) || {};
        if (!args) continue;
        const before = kb.files();
        const refusal = await kb.run(...args).then(
          () => undefined,
          (error) => error,
        );
        count[refusal ? 'refused' : 'applied']++;
        if (refusal) {
          expect(refusal.name, refusal.stack).toBe('UserError');
          expect(kb.files()).toEqual(before);
          continue;
        }
        const after = kb.files();
        const shown = JSON.stringify({ args, before, after }, undefined, 1);
        state = await inspect(kb.root);
        expect(await broken(kb), shown).toEqual([]);
        expect(words(after), shown).toEqual(words(original));
        expect(keys(after), shown).toEqual(keys(original));
        expect(state.targets, shown).toMatchObject(targets);
      }
    });
    await fc.assert(property, RUNS);
    expect(count.applied).toBeGreaterThan(count.refused * 3);
  });

  test('a rename there and back restores every byte', async () => {
    const property = fc.asyncProperty(
      outlines,
      operation('moveFile', 'moveFolder', 'retitle'),
      async (outline, [name, a]) => {
        const kb = await soundBase(language, outline);
        const before = kb.files();
        // A title that repeats another would change which of them a name alone reaches.
        const { args, back } =
          OPERATIONS[name](await inspect(kb.root), a, name === 'retitle' ? 2 + (a % 2) : a >> 2, 0) || {};
        if (!args) return;
        const { addresses } = await kb.plan(...args);
        expect(await kb.run(...args)).not.toEqual(before);
        expect(await kb.run(...back(addresses))).toEqual(before);
      },
    );
    await fc.assert(property, RUNS);
  });
});
