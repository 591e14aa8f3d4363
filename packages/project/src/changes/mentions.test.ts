import { expect, test } from 'vitest';
import { mentions } from './mentions.ts';

test.each([
  [['set up'], '[a](../Set%20Up.md#x)'],
  [['set-up'], '[[Set up|how]]'],
  [['Вступ до Баз'], '[[Вступ до Баз|Бази]]'],
  [['a — b’s'], '[a](a%20%E2%80%94%20b’s.md)'],
  [['a', 'a b'], '[[a]] b c'],
  [['setup'], '{% include setup level=2 %}'],
  [['setup'], '[a](/docs/setup/index.html)'],
  [['guide/'], '![a](/guide/image.png)'],
  [['setup'], '[a](s%65tup.md)'],
  [[''], '[home](/)'],
  [['+++'], 'anything'],
])('%j may be linked in %j', (names, text) => expect(mentions(names)(text)).toBe(true));

test.each([
  'The setup is quick.',
  'Setup takes a minute, or run `setup` (setup).',
  '[a](setup-more.md) [b](my-setup.md) [c](setup/more.md)',
  '[a](https://example.org/s%65t)',
])('%j holds no link to "setup"', (text) => expect(mentions(['setup'])(text)).toBe(false));

test('a name of many words is not found in a text that nearly has it', () => {
  expect(mentions([`${'я '.repeat(30)}x`])('я '.repeat(300))).toBe(false);
});
