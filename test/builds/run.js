// Records what real generators make of the trial sites, or shows how kblint differs from the records.
import { parseArgs } from 'node:util';
import { importSource } from '../../scripts/import-source.js';
import { compare, covers, describeLink, knownFor } from './compare.js';
import { build, install } from './generator.js';
import { readRecord, writeRecord } from './records.js';
import { loadHosts } from './trial-site.js';

const USAGE = `npm run record-builds -- [HOST | HOST/SITE]... [--keep | --compare [--all | --counts]]
  --keep     Keeps each site and its build, and prints where
  --compare  Builds nothing, and prints each link where kblint differs from the record
  --all      Prints the other links too
  --counts   Prints no links`;

async function record(host, sites, options) {
  const versions = install(host);
  const earlier = readRecord(host);
  // A record must not mix the builds of two versions.
  const isSameVersion = JSON.stringify(earlier.versions) === JSON.stringify(versions);
  const entries = isSameVersion ? earlier.sites : {};
  const generator = `${host.generator} ${Object.values(versions)[0]}`;
  for (const site of sites) {
    const { entry, folder } = await build(host, site, options);
    entries[site.name] = entry;
    const current = Object.fromEntries(host.sites.map(({ name }) => [name, entries[name]]));
    writeRecord(host, { generator, versions, sites: current });
    const signs = Object.values(entry.verdicts).join('');
    const [works, dead, open] = [...'+-.'].map((sign) => signs.split(sign).length - 1);
    console.log(
      `${host.name}/${site.name}: ${works} work, ${dead} dead, ${open} open${options.keep ? `, in ${folder}` : ''}`,
    );
  }
}

async function showDifferences(host, sites, options) {
  const { lint } = await importSource('packages/api/src/lint.ts');
  for (const site of sites) {
    const links = await compare(lint, host, site);
    const known = links.filter((link) => knownFor(host, site).some((each) => covers(each, link)));
    const differing = links.filter((link) => link.difference && !known.includes(link));
    const counts = ['false', 'missed', 'unchecked'].map(
      (kind) => `${differing.filter(({ difference }) => difference === kind).length} ${kind}`,
    );
    const judged = links.filter(({ verdict }) => verdict !== 'open');
    console.log(`${host.name}/${site.name}: ${judged.length} links: ${counts.join(', ')}, ${known.length} known`);
    if (!options.counts) for (const link of options.all ? links : differing) console.log(`  ${describeLink(link)}`);
    if (differing.length > 0) process.exitCode = 1;
  }
}

try {
  const flags = ['keep', 'compare', 'all', 'counts'].map((name) => [name, { type: 'boolean' }]);
  const { values, positionals } = parseArgs({ allowPositionals: true, options: Object.fromEntries(flags) });
  const hosts = await loadHosts();
  const namesOf = (host, site) => [host.name, `${host.name}/${site.name}`];
  const names = hosts.flatMap((host) => host.sites.flatMap((site) => namesOf(host, site)));
  const unknown = positionals.find((name) => !names.includes(name));
  if (unknown) throw new Error(`test/builds/hosts has no ${unknown}.\n${USAGE}`);
  for (const host of hosts) {
    const isAsked = (site) =>
      positionals.length === 0 || namesOf(host, site).some((name) => positionals.includes(name));
    const sites = host.sites.filter(isAsked);
    if (sites.length > 0) await (values.compare ? showDifferences : record)(host, sites, values);
  }
} catch (error) {
  console.error(error.code?.startsWith('ERR_PARSE_ARGS') ? USAGE : error.message);
  process.exitCode = 2;
}
