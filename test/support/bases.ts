import { posix } from 'node:path';
import fc from 'fast-check';

// Generated knowledge bases. Each section opens with a word of its own (`w12`), and each link's line has one (`k7`).

const TITLES = ['Setup', 'Usage', 'Setup', 'Deep dive', 'Notes', 'Usage'];
const FOLDERS = ['', 'docs/', 'docs/deep/', 'other/'];

const link = fc.record({ page: fc.nat(), section: fc.option(fc.nat(), { freq: 4 }), style: fc.nat(5) });
const section = fc.record({
  title: fc.nat(TITLES.length - 1),
  deeper: fc.nat(2),
  links: fc.array(link, { maxLength: 2 }),
});
const page = fc.record({
  folder: fc.constantFrom(...FOLDERS),
  sections: fc.array(section, { minLength: 2, maxLength: 4 }),
});
export const outlines = fc.array(page, { minLength: 2, maxLength: 3 });

/** How many earlier sections of the page have the same title. */
const repeatOf = (page, index) =>
  page.sections.slice(0, index).filter(({ title }) => title === page.sections[index].title).length;
const pathTo = (from, to) => posix.relative(`/${from.folder}`, `/${to.path}`);

function markdownLink(from, to, index, style, key, extras) {
  const title = to.sections[index]?.title;
  const slug =
    title && `#${title.toLowerCase().replace(' ', '-')}${repeatOf(to, index) ? `-${repeatOf(to, index)}` : ''}`;
  const path = from === to && slug ? '' : pathTo(from, to);
  const url = `${style === 1 && /^\w/.test(path) ? './' : ''}${style === 2 && path ? `/${to.path}` : path}${slug ?? ''}`;
  if (style === 3) return `<a href="${url}">${key}</a>`;
  if (style < 4) return `[${key}](${url})`;
  extras.push(style === 4 ? `[${key}]: ${url}` : `[^n${key.slice(1)}]: See [${key}](${url}).`);
  return style === 4 ? `[text][${key}]` : `Note[^n${key.slice(1)}]`;
}

const markdown = {
  extension: '.md',
  link: markdownLink,
  page: (title, word, sections, extras) =>
    [`# ${title}\n\n${word}\n`, ...sections, ...extras.map((each) => `${each}\n`)].join('\n'),
  section: ({ title, depth }, lines) => `${'#'.repeat(depth + 1)} ${title}\n\n${lines.join('\n\n')}\n`,
};

export const LANGUAGES = {
  markdown,
  obsidian: {
    ...markdown,
    files: { '.obsidian/app.json': '{}' },
    link(from, to, index, style, key) {
      const name = style === 1 ? `${to.name}.md` : to.name;
      const heading = index === undefined || repeatOf(to, index) ? '' : `#${to.sections[index].title}`;
      return `${key} [[${from === to && heading ? '' : name}${heading}${style === 2 ? '|alias' : ''}]]`;
    },
  },
  asciidoc: {
    extension: '.adoc',
    link(from, to, index, style, key) {
      const title = to.sections[index]?.title;
      const id =
        title && `_${title.toLowerCase().replace(' ', '_')}${repeatOf(to, index) ? `_${repeatOf(to, index) + 1}` : ''}`;
      if (from === to && id) return `${key} <<${style === 0 && !repeatOf(to, index) ? title : id}>>`;
      return style < 3 || !id
        ? `xref:${pathTo(from, to)}${id ? `#${id}` : ''}[${key}]`
        : `<<${pathTo(from, to)}#${id},${key}>>`;
    },
    page: (title, word, sections) => [`= ${title}\n\n${word}\n`, ...sections].join('\n'),
    section: ({ title, depth }, lines) => `${'='.repeat(depth + 1)} ${title}\n\n${lines.join('\n\n')}\n`,
  },
  iatf: {
    extension: '.iatf',
    link(from, to, index, _, key, __, own) {
      if (from === to && index !== undefined && index !== own) return `${key} {@${to.name}-s${index}}`;
      return `[${key}](${pathTo(from, to)}${index === undefined || from === to ? '' : `#${to.name}-s${index}`})`;
    },
    page: (title, _, sections) => `:::IATF\n@title: ${title}\n\n===CONTENT===\n\n${sections.join('\n')}`,
    section: ({ title }, lines, id) => `{#${id}}\n# ${title}\n${lines.join('\n\n')}\n{/${id}}\n`,
  },
  xi: {
    extension: '.xi',
    link(from, to, index, style, key) {
      const title = index === undefined || repeatOf(to, index) ? undefined : to.sections[index].title;
      const fragment = title ? `#${style === 0 ? title : title.toLowerCase()}` : '';
      return `${key} [${pathTo(from, to).slice(0, -3)}${fragment}]`;
    },
    page: (title, word, sections) => [`${title} @\n\n. ${word}\n`, ...sections].join('\n'),
    section({ title, depth }, lines) {
      const indent = '  '.repeat(depth - 1);
      return `${indent}${title} .\n${lines.map((line) => `${indent}. ${line}\n`).join('')}`;
    },
  },
};

/** The files of a base in which every link works. */
export function writeBase(language, outline) {
  const pages = outline.map(({ folder, sections }, index) => {
    let depth = 0;
    const placed = sections.map(({ title, deeper, links }) => {
      depth = Math.min(depth + 1, deeper + 1);
      return { title: TITLES[title], depth, links };
    });
    return { folder, name: `page${index}`, path: `${folder}page${index}${language.extension}`, sections: placed };
  });
  let count = 0;
  const files = pages.map((from) => {
    const extras = [];
    const sections = from.sections.map((each, own) => {
      const lines = each.links.map(({ page, section, style }) => {
        const to = pages[page % pages.length];
        return language.link(
          from,
          to,
          section === null ? undefined : section % to.sections.length,
          style,
          `k${count++}`,
          extras,
          own,
        );
      });
      return language.section(
        each,
        [`w${count++}`, ...lines.map((line) => `See ${line} here.`)],
        `${from.name}-s${own}`,
      );
    });
    return [from.path, language.page(`Title of ${from.name}`, `w${count++}`, sections, extras)];
  });
  return { ...language.files, ...Object.fromEntries(files) };
}
