// A record holds one sign for each link, in the order of the page: `+` works, `-` is dead, and `.` is left open.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const SIGNS = { works: '+', dead: '-', open: '.' };

const fileOf = (host) => new URL(`records/${host.name}.json`, import.meta.url);
const keyOf = ({ path, group }) => `${path} ${group}`;

/** Returns a host's record, which is empty before the first build. */
export function readRecord(host) {
  return existsSync(fileOf(host)) ? JSON.parse(readFileSync(fileOf(host), 'utf8')) : { sites: {} };
}

/** Saves a host's record. */
export function writeRecord(host, record) {
  writeFileSync(fileOf(host), `${JSON.stringify(record, null, 2)}\n`);
}

/** Returns a site's entry in the record, for links that each have a `verdict`. */
export function entryOf(digest, links) {
  const verdicts = {};
  for (const link of links) verdicts[keyOf(link)] = (verdicts[keyOf(link)] ?? '') + SIGNS[link.verdict];
  return { digest, verdicts };
}

/** Returns the links, each with the `verdict` that a site's entry has for it. */
export function withVerdicts(links, entry) {
  const signs = new Map(Object.entries(entry.verdicts).map(([key, text]) => [key, [...text]]));
  return links.map((link) => {
    const sign = signs.get(keyOf(link)).shift();
    return { ...link, verdict: Object.keys(SIGNS).find((verdict) => SIGNS[verdict] === sign) };
  });
}
