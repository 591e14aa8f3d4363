// Follows the marked links of a build as a browser and a plain static server would.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { DomUtils, parseDocument } from 'htmlparser2';

const ORIGIN = 'https://orchard.example';
const MARKER = /^L\d+$/;

/** Returns the ids of a page, and its marked links as `[marker, address]`. */
export function readPage(html) {
  const [ids, links] = [new Set(), []];
  for (const element of DomUtils.findAll(() => true, parseDocument(html).children)) {
    const { id, name, href, src, alt } = element.attribs;
    ids.add(id);
    if (element.name === 'img') links.push([alt, src]);
    if (element.name !== 'a') continue;
    ids.add(name);
    links.push([DomUtils.textContent(element).trim(), href]);
  }
  return { ids, links: links.filter(([marker]) => MARKER.test(marker)) };
}

function follow(address, from, served, { base, cleanUrls }) {
  // A generator that cannot resolve a link may leave its address empty.
  if (!address) return 'dead';
  const url = new URL(address, ORIGIN + encodeURI(from));
  if (url.protocol === 'data:') return 'works';
  const path = decodeURIComponent(url.pathname);
  const folder = path.replace(/\/?$/, '/');
  if (url.origin !== ORIGIN || !folder.startsWith(base)) return 'open';
  const exact = served.get(path) ?? served.get(`${folder}index.html`);
  const target = exact ?? served.get(`${path}.html`);
  if (!target) return 'dead';
  if (!exact && !cleanUrls) return 'open';
  const id = url.hash.slice(1);
  return !id || !target.ids || target.ids.has(id) || target.ids.has(decodeURIComponent(id)) ? 'works' : 'dead';
}

/**
 * Returns the verdict for each marker in a build: `works`, `dead` or `open`. A link is open if it leaves the site, if it
 * needs a server that adds `.html`, or if its page is built twice and it works in only one copy.
 */
export function crawl(folder, site) {
  const served = new Map();
  for (const name of readdirSync(folder, { recursive: true })) {
    const file = join(folder, name);
    if (!statSync(file).isFile()) continue;
    served.set(
      site.base + name.replaceAll(sep, '/'),
      name.endsWith('.html') ? readPage(readFileSync(file, 'utf8')) : {},
    );
  }
  const verdicts = new Map();
  for (const [page, { links = [] }] of served) {
    for (const [marker, address] of links) {
      const verdict = follow(address, page, served, site);
      verdicts.set(marker, (verdicts.get(marker) ?? verdict) === verdict ? verdict : 'open');
    }
  }
  return verdicts;
}
