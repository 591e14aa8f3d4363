import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ROOT } from './index.ts';

const EXTENSIONS = { markdown: 'md', mdx: 'mdx', asciidoc: 'adoc', iatf: 'iatf', xi: 'xi' };
const FENCE = /^(`{3,}|~{3,})(\w+) (good|bad|gap|fixed|file)\b(.*)\n([\s\S]*?)^\1$/gm;

/** Pages show white space that would not be seen: `·` is a space, `→` a tab, and `∎` ends a file without a line end. */
const unveil = (text) => text.replaceAll('·', ' ').replaceAll('→', '\t').replace(/∎\n$/, '');

/** The examples of one page. CONTRIBUTING.md describes the format. */
export function readExamples(page) {
  const examples = [];
  const files = {};
  for (const [, , language, kind, rest, body] of page.matchAll(FENCE)) {
    const [, words, options] = /^([^{]*)(.*)$/.exec(rest);
    const settings = Object.fromEntries(words.split(' ').map((word) => word.split('=')));
    const text = unveil(body);
    if (kind === 'file') files[unveil(settings.path)] = text;
    else if (kind === 'fixed') Object.assign(examples.at(-1), { fixed: text, unsafe: 'unsafe' in settings });
    else {
      const path = `example.${EXTENSIONS[language]}`;
      examples.push({
        path,
        ...settings,
        kind,
        text,
        options: options ? JSON.parse(options) : {},
        files: { ...files },
      });
    }
  }
  return examples;
}

/** The pages below a folder, by the name of their rule or formatter. */
export function readPages(folder) {
  const names = readdirSync(join(ROOT, folder), { recursive: true }).filter((name) => name.endsWith('.md'));
  return new Map(names.map((name) => [basename(name, '.md'), readFileSync(join(ROOT, folder, name), 'utf8')]));
}
