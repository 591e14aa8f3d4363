// Writes the small site that a generator builds and kblint checks. Each link has a line and a marker of its own.
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { fragments, HEADINGS, pathsTo, pathsToPage, pathsToUrl } from './spellings.js';

const PICTURE = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==',
  'base64',
);

/** How pages are written. A host's `syntax` replaces any part of it. */
const MARKDOWN = {
  extension: 'md',
  top: (title, head) => ['---', `title: ${title}`, ...head, '---'].join('\n'),
  heading: (title) => `## ${title}`,
  link: (to) => `[TEXT](${to})`,
  image: (to) => `![TEXT](${to})`,
  rawLink: (to) => `<a href="${to}">TEXT</a>`,
  rawImage: (to) => `<img src="${to}" alt="TEXT" />`,
};

/** What a site may set, beside its `name`. A host's `shared` comes between these and the site's own. */
const DEFAULTS = {
  /** Configs, layouts and other files, by their path from the top. A line with `TEXT` in it is a link to judge. */
  files: {},
  /** The folder of the pages. */
  pages: '.',
  /** The name of a folder's own page. */
  index: 'index',
  /** The folder whose files are served from the top of the site. By default it is that of the pages. */
  assets: undefined,
  /** The path under which the build is served. */
  base: '/',
  /** Other starts that people give a path from the top, such as `/docs/`. */
  prefixes: [],
  /** Whether the settings call for a server that answers `/a` with `a.html`. */
  cleanUrls: false,
  /**
   * More pages, by their path in `pages`. Each is linked to, by its file and by its `urls`, and links back unless it
   * `isLeftOut` of the build. `head` has lines of front matter, and `links` is as below.
   */
  morePages: {},
  /** More lines for `guide/pruning`, with `TEXT` as the text of each link. */
  links: [],
  /** More ways to make a slug of a heading. */
  slugStyles: [],
  /** The only images that `guide/pruning` shows, for a generator that stops at one that is missing. */
  images: undefined,
  /** Whether there are links in raw HTML. */
  hasRawHtml: true,
};

/** Returns the hosts in `hosts/`, each with its `name`, and with its sites complete. */
export async function loadHosts() {
  const names = readdirSync(new URL('hosts', import.meta.url)).map((file) => file.replace(/\.js$/, ''));
  return Promise.all(
    names.sort().map(async (name) => {
      const { shared = {}, syntax, sites, ...host } = (await import(`./hosts/${name}.js`)).default;
      const complete = (site) => ({
        ...DEFAULTS,
        ...shared,
        ...site,
        files: { ...shared.files, ...site.files },
        syntax: { ...MARKDOWN, ...syntax },
      });
      return { name, known: [], ...host, sites: sites.map(complete) };
    }),
  );
}

/** Returns the site's pages, and its links as `[page, group, lines]`. A group is one line of the record. */
function plan(site) {
  const { extension, link, image, rawLink, rawImage } = site.syntax;
  const page = (name) => `${name.replace('INDEX', site.index)}.${extension}`;
  const [top, guide, notes] = ['INDEX', 'guide/INDEX', 'notes/INDEX'].map(page);
  const [pruning, feeding, apple] = ['guide/pruning', 'guide/feeding', 'guide/trees/apple'].map(page);
  const [capitals, spaces] = ['notes/FrostDates', 'notes/log book'].map(page);
  const between = (from, to, kind = '', write = link) => [
    from,
    `to ${to}${kind}`,
    pathsToPage(site, from, to).map(write),
  ];
  const byUrl = (from, url) => [from, `to /${url}`, pathsToUrl(site, from, url).map(link)];
  const pictures = (from, to, kind = '', write = image) => [
    from,
    `shows ${to}${kind}`,
    pathsTo(site, from, to).map(write),
  ];

  const groups = [
    between(top, apple),
    between(top, capitals),
    between(top, capitals.toLowerCase()),
    between(guide, pruning),
    between(guide, page('guide/grafting')),
    byUrl(guide, 'guide/trees'),
    between(notes, spaces, '', (to) => link(encodeURI(to))),
    between(notes, spaces.replace(' ', '-')),
    between(apple, notes),
    between(pruning, top),
    between(pruning, guide),
    between(pruning, feeding),
    between(pruning, feeding, ', at a heading', (to) => link(`${to}#winter-care`)),
    between(pruning, feeding, ', at no heading', (to) => link(`${to}#summer-care`)),
    [feeding, 'to its headings', fragments(site).map(link)],
    [pruning, 'in other forms', site.links],
  ];
  if (site.hasRawHtml)
    groups.push(between(pruning, feeding, ', raw', rawLink), between(guide, apple, ', raw', rawLink));
  if (site.images) groups.push([pruning, 'shows images', site.images.map(image)]);
  else {
    for (const to of ['guide/img/saw.png', 'pictures/ladder.png'])
      groups.push(pictures(guide, to), pictures(pruning, to));
    groups.push(pictures(pruning, 'guide/img/axe.png'));
    if (site.hasRawHtml) groups.push(pictures(pruning, 'guide/img/saw.png', ', raw', rawImage));
  }
  for (const [file, { urls = [], links = [], isLeftOut }] of Object.entries(site.morePages)) {
    groups.push(between(pruning, file), ...urls.map((url) => byUrl(pruning, url)));
    if (!isLeftOut) groups.push(between(file, feeding), [file, 'in other forms', links]);
  }
  return {
    pages: [top, guide, pruning, feeding, apple, notes, capitals, spaces, ...Object.keys(site.morePages)],
    groups,
  };
}

/** Returns a site's `files`, its `links`, and a `digest` that changes with any of them. */
export function trialSite(site) {
  const { pages, groups } = plan(site);
  const files = {
    [posix.join(site.pages, 'guide/img/saw.png')]: PICTURE,
    [posix.join(site.assets ?? site.pages, 'pictures/ladder.png')]: PICTURE,
  };
  const links = [];
  const marked = (written, place) => {
    const marker = `L${links.length + 1}`;
    links.push({ marker, written: written.trim(), ...place });
    return written.replace('TEXT', marker);
  };
  for (const [number, page] of pages.entries()) {
    const path = posix.join(site.pages, page);
    const lines = site.syntax.top(`Orchard ${number}`, site.morePages[page]?.head ?? []).split('\n');
    for (const [, group, written] of groups.filter(([from]) => from === page)) {
      for (const each of written) lines.push('', `See ${marked(each, { path, group, line: lines.length + 2 })} here.`);
    }
    for (const title of HEADINGS) lines.push('', site.syntax.heading(title), '', 'Some words.');
    files[path] = `${lines.join('\n')}\n`;
  }
  for (const [path, text] of Object.entries(site.files)) {
    const mark = (line, index) =>
      line.includes('TEXT') ? marked(line, { path, group: 'links', line: index + 1 }) : line;
    files[path] = text.split('\n').map(mark).join('\n');
  }
  const all = JSON.stringify([files, site.base, site.cleanUrls]);
  return { files, links, digest: createHash('sha256').update(all).digest('hex').slice(0, 16) };
}

/** Writes files into a folder. */
export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}
