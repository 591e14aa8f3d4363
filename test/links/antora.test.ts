import { expect, test } from 'vitest';
import { folder, kblint, read } from '../support/index.ts';

const PAGES = 'modules/ROOT/pages';
const component = (text, others = {}) =>
  folder({
    'antora.yml': 'name: orchard\nversion: ~\n',
    [`${PAGES}/guide/a.adoc`]: `= A\n\n${text}\n`,
    [`${PAGES}/guide/b.adoc`]: '= B\n',
    'modules/tools/pages/saws.adoc': '= Saws\n',
    'modules/tools/attachments/plan.txt': '',
    ...others,
  });

test.each([
  ['b.html', '../notes/c.html'],
  ['../b/', '../../notes/c/'],
])('without a playbook, link:%s keeps its style through a rename', (before, after) => {
  const cwd = component(`See link:${before}[B].`);
  expect(kblint(cwd, ['rename', `${PAGES}/guide/b.adoc`, `${PAGES}/notes/c.adoc`]).status).toBe(0);
  expect(read(cwd, `${PAGES}/guide/a.adoc`)).toContain(`link:${after}[B]`);
});

test('a link: reaches other modules, and a wrong form gets the right one', () => {
  const links = ['link:../tools/saws.html', 'link:../tools/_attachments/plan.txt', 'link:../api/index.html'];
  const text = [...links, 'link:b.adoc', 'xref:guide/b.html'].map((link) => `See ${link}[it].`).join('\n');
  const cwd = component(text, { 'antora-playbook.yml': 'content:\n  sources: [{url: .}]\n' });
  expect(kblint(cwd, ['--format', 'compact']).stdout.match(/Cannot reach.*\?|Found.*/g)).toEqual([
    'Cannot reach "b.adoc": link: takes the URL of a page; did you mean "b.html"?',
    'Cannot reach "guide/b.html": xref: takes the name of a source file; did you mean "guide/b.adoc"?',
  ]);
});
