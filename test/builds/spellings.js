// The ways in which people spell a link. Which of them work is for a build to say.
import { dirname, relative } from 'node:path/posix';

const unique = (items) => [...new Set(items)];

/** Returns the URL that most generators give a page, without slashes around it: `guide` for `guide/index.md`. */
export const usualUrl = (file) => file.replace(/(^|\/)(_?index|README)\.\w+$|\.\w+$/, '');

/** Returns the paths from a page to `to`: from the page's folder, from its URL, and from the top of the site. */
export function pathsTo(site, page, to) {
  const [byFile, byUrl] = [dirname(page), usualUrl(page)].map((folder) => relative(`/${folder}`, `/${to}`) || '.');
  const dotted = byFile.startsWith('.') ? byFile : `./${byFile}`;
  const fromTop = ['', '/', site.base, ...site.prefixes].map((start) => start + to);
  return unique([byFile, dotted, byUrl, ...fromTop].filter(Boolean));
}

/** Returns the paths to a URL, with and without a slash at the end. */
export function pathsToUrl(site, page, url) {
  const paths = pathsTo(site, page, url);
  return unique([...paths.map((path) => path.replace(/\/?$/, '/')), ...paths]);
}

/** Returns the paths to a page: by its file, by its HTML file, and by its URL. */
export function pathsToPage(site, page, file) {
  const html = file.replace(/\.\w+$/, '.html').replace('_index', 'index');
  return [...pathsTo(site, page, file), ...pathsTo(site, page, html), ...pathsToUrl(site, page, usualUrl(file))];
}

export const HEADINGS = [
  'Winter care',
  'Roots -- shoots',
  'Sun — and shade',
  'Pre-cut - or not',
  'Größe der Bäume',
  'Café crème',
  '果树 修剪',
  'Ship it 🚀',
  'The `dry_run()` flag',
  '2. Second step',
  '2024',
  'Q & A',
  "What's new in v1.2?",
  'Loam/clay: pH',
  'Winter care',
];

const withoutAccents = (text) => text.normalize('NFKD').replace(/\p{M}/gu, '');
const withoutPunctuation = (text) => text.replace(/[^\p{L}\p{N}_ -]/gu, '');
const joined = (text, gap, separator = '-') => text.replace(gap, ' ').trim().replaceAll(' ', separator);

/** Each makes a slug roughly as one family of generators does. */
const SLUG_STYLES = [
  (title) => withoutPunctuation(title).toLowerCase().replaceAll(' ', '-'),
  (title) => withoutPunctuation(title.replace('--', '')).toLowerCase().replaceAll(' ', '-'),
  (title) => joined(withoutPunctuation(title).toLowerCase(), /[ -]+/g),
  (title) => joined(withoutPunctuation(withoutAccents(title).toLowerCase()).replace(/[^ -~]/g, ''), /[ -]+/g),
  (title) => joined(withoutAccents(title).toLowerCase(), /[ -/:-@[-`]+/g).replace(/^\d/, '_$&'),
  (title) => joined(withoutAccents(title).toLowerCase().replace('ß', 'ss'), /^[^a-z]+|[^a-z\d]+/g),
  (title) => joined(title, /[^\p{L}\p{N}]+/gu),
  (title) => encodeURIComponent(title.toLowerCase().replaceAll('`', '').replaceAll(' ', '-')).replace('()', '%28%29'),
];

/** Ids for a repeated heading, for one whose slug is empty, and for none. */
const OTHER_IDS = ['winter-care-1', 'winter-care-2', 'winter-care_1', '_1', 'id1', 'section', 'summer-care'];

/** Returns the fragments that someone might write for the headings, in the usual styles and those of the site. */
export function fragments(site) {
  const slugs = HEADINGS.flatMap((title) => [...SLUG_STYLES, ...site.slugStyles].map((style) => style(title)));
  return unique([...slugs, ...OTHER_IDS].filter(Boolean)).map((id) => `#${id}`);
}

/** Returns a slug style that joins the words in lower case with `separator`, after `prefix`. */
export function wordsJoinedBy(separator, prefix = '') {
  return (title) => prefix + joined(withoutPunctuation(title).toLowerCase(), /[ -]+/g, separator);
}
