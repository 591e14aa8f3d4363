import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const made = [];
process.on('exit', () => {
  for (const root of made) rmSync(root, { recursive: true, force: true });
});

/** A temporary folder that holds `[path, text]` pairs, until the process ends. */
export function scratch(files = []) {
  const root = mkdtempSync(join(tmpdir(), 'kblint-bench-'));
  made.push(root);
  for (const [name, text] of files) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  return root;
}

const WORDS =
  'the a wind gauge reads low when frost forms on its mast and each station sends rain totals at dawn'.split(' ');

function randomSource(seed) {
  let state = seed + 1;
  const below = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const words = (count) => Array.from({ length: count }, () => WORDS[below(WORDS.length)]).join(' ');
  return { below, words };
}

/** A Markdown page of about this many lines, with the usual blocks and the usual slips. */
export function page(lines, seed = 0) {
  const { below, words } = randomSource(seed);
  const blocks = [`# Page ${seed}`];
  for (let section = 0; section * 25 < lines; section++) {
    blocks.push(
      `## Part ${section}`,
      `${words(12 + below(9))} \`code\`\n${words(12)} *${words(2)}* and\n${words(9)} [a link](#part-${section}).${below(4) ? '' : ' '}`,
      `- ${words(8)}\n- ${words(10)}\n${below(5) ? '  ' : '    '}- ${words(6)}`,
      `\`\`\`${below(4) ? 'js' : ''}\nconst reading = gauge(${section});\nsend(reading);\n\`\`\``,
      `| Key | Value |\n| --- | --- |\n| ${words(1)} | ${words(3)} |`,
      `${words(14)}\n${words(14)}\n${words(13 + below(9))} **${words(1)}**.`,
    );
  }
  return `${blocks.join('\n\n')}\n`;
}

export const pages = (count, lines) =>
  scratch(Array.from({ length: count }, (_, index) => [`${index % 20}/page-${index}.md`, page(lines, index)]));

/** An Obsidian vault whose notes have ten wiki links each. One link in fifty is misspelt, and so gets a suggestion. */
export function vault(count) {
  const { below, words } = randomSource(count);
  const nameOf = (index) => `${WORDS[index % WORDS.length]} note ${index}`;
  const link = () => {
    const name = nameOf(below(count));
    return `[[${below(50) ? name : name.replace('note', 'noet')}${below(4) ? '' : '#Details'}]]`;
  };
  function* notes() {
    yield ['.obsidian/app.json', '{}\n'];
    for (let index = 0; index < count; index++) {
      const lines = Array.from({ length: 10 }, () => `- ${words(10)} ${link()}`);
      yield [
        `area-${index % 100}/${nameOf(index)}.md`,
        `---\ntags: [${words(1)}]\n---\n\n# ${nameOf(index)}\n\n${words(40)}\n\n## Details\n\n${lines.join('\n')}\n`,
      ];
    }
  }
  return scratch(notes());
}

/**
 * Sources in `docs`, with their pages in `out`. A page has 400 words, ten links of its own and 50 in its navigation, and
 * one in fifty has a dead link. With `isKnown`, MkDocs gives the routes.
 */
export function builtSite(count, isKnown) {
  const { below } = randomSource(count);
  const prose = () =>
    Array.from({ length: 40 }, () => WORDS[below(WORDS.length)] + WORDS[below(WORDS.length)]).join(' ');
  const nameOf = (index) => `area-${index % 50}/page-${index}`;
  const menu = Array.from({ length: 50 }, (_, index) => `<li><a href="../../${nameOf(index)}/">Area ${index}</a></li>`);
  function* files() {
    if (isKnown) yield ['mkdocs.yml', 'site_name: Weather\n'];
    for (let index = 0; index < count; index++) {
      let [source, body] = [`# Page ${index}\n`, `<h1>Page ${index}</h1>\n`];
      for (let part = 0; part < 10; part++) {
        const [text, fragment] = [prose(), `#part-${below(10)}`];
        const to = index % 50 === 0 && part === 0 ? `area-0/gone-${index}` : nameOf(below(count));
        source += `\n## Part ${part}\n\n${text} [more](../${to}.md${fragment}).\n`;
        body += `<h2 id="part-${part}">Part ${part}</h2>\n<p>${text} <a href="../../${to}/${fragment}">more</a>.</p>\n`;
      }
      yield [`docs/${nameOf(index)}.md`, source];
      yield [
        `out/${nameOf(index)}/index.html`,
        `<!doctype html>\n<title>Page ${index}</title>\n<nav><ul>${menu.join('\n')}</ul></nav>\n<main>${body}</main>\n`,
      ];
    }
  }
  return scratch(files());
}
