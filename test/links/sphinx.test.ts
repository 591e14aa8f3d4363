import { lint } from '@kblint/api';
import { describe, expect, test } from 'vitest';
import { testCases } from '../support/cases.ts';
import { repository } from '../support/git.ts';
import { findings, folder, kblint, read, writeFiles } from '../support/index.ts';

describe('cases', () => testCases('exact-myst'));

const CONFIG = "extensions = ['myst_parser']\n";
const SITE = { 'conf.py': CONFIG, 'beds.md': '# Beds\n\n(raised)=\n\n## High beds\n' };

/** Expects a report on each line that has the word `dead`, and on no other. */
async function expectDead(files, rules = {}) {
  const all = { ...SITE, ...files };
  const expected = Object.entries(all).flatMap(([path, text]) =>
    text.split('\n').flatMap((line, index) => (line.includes('dead') ? `${path}:${index + 1}` : [])),
  );
  const found = findings(await lint('.', { cwd: folder(all), rules }));
  expect(found.map((each) => each.split(' ')[0]).sort()).toEqual(expected.sort());
}

describe('an .rst page', () => {
  test.each([
    [
      'a toctree',
      '.. toctree::\n   :glob:\n\n   self\n   a/*\n   B <beds>\n   beds.md\n   genindex\n   https://a.example\n   dead\n',
    ],
    [
      'roles',
      ':doc:`beds`, :doc:`../beds`, :ref:`the\nbeds <Raised>`, :ref:`!x`\n:doc:`dead`\n:ref:`dead`\n:doc:`dead <beds.md>`\n',
    ],
    ['literals', '``a :doc:`x` b`` and::\n\n   :doc:`x`\n\n:doc:`dead`\n\n::\n\n\t:doc:`x`\n\n>>> :doc:`x`\n'],
    [
      'comments',
      '.. old\n   :doc:`x`\n\n..\n   .. toctree::\n\n      x\n\n..\n\n   :doc:`dead`\n\n.. [1] :doc:`dead`\n',
    ],
    [
      'directives',
      '.. code-block:: rst\n\n   :doc:`x`\n\n.. note:: :doc:`dead`\n\n   * a::\n\n       :doc:`x`\n\n     :doc:`dead`\n',
    ],
    ['other files', '.. image:: x.png\n\n.. include:: x.inc\n\nTrailing space \n'],
  ])('is read in %s', (_, text) => expectDead({ 'index.rst': text }));

  test('has labels and titles, also from what it includes', () =>
    expectDead({
      'soil.rst': '.. _Soil_Tests:\n\nAcid ground\n===========\n\n.. include:: more.inc\n\n::\n\n   .. _shown:\n',
      'more.inc': '.. _lime:\n',
      'a.md':
        '# A\n\n[a](soil.rst#acid-ground) [a](soil.rst#soil-tests) [a](lime) {ref}`soil_tests`\n[dead](soil.rst#peat)\n{ref}`dead <shown>`\n',
    }));

  test.each([
    ["intersphinx_mapping = {'a': ('https://a.example', None)}", ':ref:`x`\n:doc:`a:x`\n:doc:`dead`\n'],
    ["extensions += ['sphinx.ext.autosectionlabel']", ':ref:`High beds`\n:ref:`dead`\n'],
    ["extensions += ['sphinx.ext.autosummary']", ':doc:`made/x`\n:doc:`pot.lid`\n:doc:`dead`\n'],
    ["def setup(app):\n    copy('../NEWS.md', 'news.md')", ':doc:`news`\n:doc:`dead`\n'],
    ["exclude_patterns = ['beds.md']", ':doc:`dead <beds>`\n'],
    ["exclude_patterns = []\nif quick:\n    exclude_patterns.append('beds.md')", ':doc:`beds`\n'],
  ])('is read under %s', (setting, text) => expectDead({ 'conf.py': `${CONFIG}${setting}\n`, 'index.rst': text }));

  test('may use a label of a docstring', () =>
    expectDead({
      'conf.py': "extensions = ['myst_parser', 'sphinx.ext.autodoc']\n",
      'pot.py': 'def fill():\n    """\n    .. _filling:\n    """\n',
      'index.rst': ':ref:`filling`\n:ref:`dead`\n',
    }));

  test('keeps a page from being an orphan', () =>
    expectDead({ 'index.rst': '.. toctree::\n\n   beds\n', 'a.md': '# A dead end\n' }, { 'orphan-document': 'warn' }));

  test('follows a rename', () => {
    const text = (name) => `.. toctree::\n\n   Beds <${name}>\n\n:doc:\`/${name}\` and \`\`a :doc:\`beds\` b\`\`\n`;
    const cwd = folder({ ...SITE, 'index.rst': text('beds') });
    expect(kblint(cwd, ['rename', 'beds.md', 'guide/plots.md']).status).toBe(0);
    expect(read(cwd, 'index.rst')).toBe(text('guide/plots'));
  });

  test.each([
    ['beds.md', 'index.rst:3'],
    ['index.rst', 'a.md:3'],
  ])('counts under --changed when %s loses a label', (changed, place) => {
    const cwd = repository({ ...SITE, 'index.rst': '.. _start:\n\n:ref:`raised`\n', 'a.md': '# A\n\n{ref}`start`\n' });
    writeFiles(cwd, { [changed]: '# Other\n' });
    const { stdout } = kblint(cwd, ['--changed', '--format', 'compact']);
    expect(stdout.match(/^[\w.]+:\d+/gm)).toEqual([place]);
    expect(stdout).not.toContain('did you mean');
  });
});

test('{eval-rst} holds links, labels and objects', () =>
  expectDead({
    'a.md':
      '# A\n\n```{eval-rst}\n.. _inner:\n\n.. class:: pot.Lid(size)\n\n:doc:`dead`\n```\n\n```{py:function} fill(water)\n```\n',
    'b.md': '# B\n\n[a](a.md#inner) [a](Lid) [a](#fill)\n{ref}`dead <Lid>`\n',
  }));

test('a page that a glob lists is no orphan', async () => {
  const cwd = folder({
    'conf.py': CONFIG,
    'index.md': '# Home\n\n```{toctree}\n:glob:\n\nbeds/*\ntools/index\n```\n',
    'beds/high.md': '# High\n',
    'beds/old/low.md': '# Low\n',
    'tools/index.rst': '.. toctree::\n   :glob:\n\n   hand/**\n   /sheds/*\n',
    'tools/hand/small/fork.md': '# Fork\n',
    'sheds/tall.md': '# Tall\n',
    'stray.md': '# Stray\n',
  });
  const found = findings(await lint('.', { cwd, rules: { 'orphan-document': 'warn' } }));
  expect(found.map((each) => each.split(/[: ]/)[0])).toEqual(['beds/old/low.md', 'stray.md']);
});
