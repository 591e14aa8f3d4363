import { readdirSync, readFileSync } from 'node:fs';
import { lint } from '@kblint/api';
import { describe, expect, test } from 'vitest';
import { compare, covers, describeLink, knownFor } from './compare.js';
import { readRecord } from './records.js';
import { loadHosts } from './trial-site.js';

const hosts = await loadHosts();

describe.each(hosts.map((host) => [host.name, host]))('%s', (_, host) => {
  test.each(host.sites.map((site) => [site.name, site]))('agrees with the build of %s', async (_, site) => {
    const links = await compare(lint, host, site);
    const known = knownFor(host, site);
    // A build in which nothing works, or everything does, was not read as it should be.
    expect(links.map(({ verdict }) => verdict)).toEqual(expect.arrayContaining(['works', 'dead']));
    const unexplained = links.filter((link) => link.difference && !known.some((each) => covers(each, link)));
    expect(unexplained.map(describeLink)).toEqual([]);
    const stale = known.filter((each) => !links.some((link) => covers(each, link)));
    expect(stale, 'known differences that are gone').toEqual([]);
  });

  test('has a record of just its sites, by the pinned packages', () => {
    const { sites, versions } = readRecord(host);
    expect(Object.keys(sites)).toEqual(host.sites.map(({ name }) => name));
    expect(versions).toMatchObject(host.npm ?? {});
  });

  test('gives each known difference a reason, and sites that exist', () => {
    const names = host.sites.map(({ name }) => name);
    const isSound = ({ reason, sites = names }) =>
      reason && sites.length > 0 && sites.every((name) => names.includes(name));
    expect(host.known.filter((known) => !isSound(known))).toEqual([]);
  });
});

test('each record has a host', () => {
  expect(readdirSync(new URL('records', import.meta.url)).sort()).toEqual(hosts.map(({ name }) => `${name}.json`));
});

test('docs/flavors.md says which build each host is held against', () => {
  const page = readFileSync(new URL('../../docs/flavors.md', import.meta.url), 'utf8');
  const table = page.split('\n\n').find((block) => block.startsWith('| Flavor |'));
  const [head, , ...rows] = table.split('\n').map((row) => row.split('|').map((cell) => cell.trim()));
  const stated = Object.fromEntries(rows.map((cells) => [cells[1].split('`')[1], cells[head.indexOf('Held against')]]));
  const recorded = Object.fromEntries(hosts.map((host) => [host.name, readRecord(host).generator]));
  // Antora is no flavor of Markdown, so a sentence below the table names it.
  const { antora, ...flavors } = recorded;
  const unbuilt = Object.fromEntries(Object.keys(stated).map((name) => [name, 'No build']));
  expect(stated).toEqual({ ...unbuilt, ...flavors });
  expect(page).toContain(`held against ${antora}`);
});
