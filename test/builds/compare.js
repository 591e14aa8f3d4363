// Holds kblint against a record. No generator is needed.
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readRecord, withVerdicts } from './records.js';
import { trialSite, writeFiles } from './trial-site.js';

async function lintFiles(lint, files) {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), 'kblint-trial-')));
  try {
    writeFiles(cwd, files);
    mkdirSync(join(cwd, '.git'));
    const report = await lint('.', { cwd, config: false, jobs: 1, rules: { 'unchecked-link': 'warn' } });
    if (report.failures.length > 0) throw new Error(report.failures.join('\n'));
    return new Map(report.files.map(({ path, diagnostics }) => [path, diagnostics]));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

function differenceOf(verdict, reports) {
  if (verdict === 'open') return {};
  const broken = reports.find(({ rule }) => rule.startsWith('broken-'));
  const unchecked = reports.find(({ rule }) => rule === 'unchecked-link');
  if (broken) return verdict === 'works' ? { difference: 'false', message: broken.message } : {};
  if (unchecked) return { difference: 'unchecked', message: unchecked.message };
  return verdict === 'dead' ? { difference: 'missed' } : {};
}

/** Returns a site's links, each with the build's `verdict` and any `difference`: `false`, `missed` or `unchecked`. */
export async function compare(lint, host, site) {
  const { files, links, digest } = trialSite(site);
  const entry = readRecord(host).sites[site.name];
  if (entry?.digest !== digest) {
    throw new Error(`This site has no record as it is now. Run: npm run record-builds -- ${host.name}/${site.name}`);
  }
  const reports = await lintFiles(lint, files);
  return withVerdicts(links, entry).map((link) => {
    const onLine = (reports.get(link.path) ?? []).filter(({ line }) => line === link.line);
    return { ...link, ...differenceOf(link.verdict, onLine) };
  });
}

/** Returns the entries of the host's `known` that hold for a site. One without `sites` holds for all. */
export const knownFor = (host, site) => host.known.filter(({ sites }) => sites?.includes(site.name) ?? true);

/** Says whether a known difference covers a link. Its `links` is a pattern for `PAGE LINK`. */
export const covers = (known, link) =>
  known.difference === link.difference && known.links.test(`${link.path} ${link.written}`);

/** Returns a line that shows a link, what the build made of it, and what kblint said. */
export function describeLink({ difference = '', verdict, path, line, written, message }) {
  return `${difference.padEnd(9)} ${verdict.padEnd(5)} ${path}:${line} ${written}${message ? `  (${message})` : ''}`;
}
