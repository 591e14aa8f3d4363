// Installs a host's generator outside the project, and builds trial sites with it.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { crawl } from './crawl.js';
import { entryOf } from './records.js';
import { trialSite, writeFiles } from './trial-site.js';

/** Matches `4.3.1` in `4.3.1+dfsg-2`. */
const VERSION = /\d+(?:\.\d+)+/;

const homeOf = (host) => join(tmpdir(), 'kblint-builds', host.name);

function run(host, cwd, [program, ...args]) {
  const PATH = join(homeOf(host), 'node_modules', host.bin ?? '.bin') + delimiter + process.env.PATH;
  const env = { ...process.env, PATH, LC_ALL: 'C.UTF-8', ...host.env };
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd,
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (status !== 0)
    throw new Error(`${program} failed in ${cwd}:\n${error?.message ?? (stdout + stderr).slice(-2000)}`);
  return stdout;
}

function debianVersion(host, name) {
  const { stdout } = spawnSync('dpkg-query', ['--show', name], { encoding: 'utf8' });
  const version = VERSION.exec(stdout?.split('\t')[1] ?? '')?.[0];
  if (!version) throw new Error(`${name} is not installed. Run: apt-get install ${host.debian.join(' ')}`);
  return version;
}

/** Installs the host's npm packages if they are not there, and returns the versions in use, the generator's first. */
export function install(host) {
  const home = homeOf(host);
  mkdirSync(home, { recursive: true });
  const isInstalled = ([name, version]) => {
    const manifest = join(home, 'node_modules', name, 'package.json');
    return existsSync(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).version === version;
  };
  if (!Object.entries(host.npm ?? {}).every(isInstalled)) {
    writeFileSync(join(home, 'package.json'), JSON.stringify({ dependencies: host.npm }));
    run(host, home, ['npm', 'install', '--prefix', home, '--ignore-scripts', '--no-audit', '--no-fund']);
  }
  const own = host.versionCommand && { [host.name]: VERSION.exec(run(host, home, host.versionCommand))[0] };
  return {
    ...own,
    ...host.npm,
    ...Object.fromEntries((host.debian ?? []).map((name) => [name, debianVersion(host, name)])),
  };
}

/** Builds a site, and returns its entry for the record and its folder. The folder stays after a failure, or if asked. */
export async function build(host, site, { keep }) {
  const { files, links, digest } = trialSite(site);
  // The site lies below the packages, where Node finds them.
  const folder = mkdtempSync(join(homeOf(host), `${site.name}-`));
  const [source, out] = [join(folder, 'source'), join(folder, 'out')];
  writeFiles(source, files);
  for (const command of host.commands(out)) run(host, source, command);
  const verdicts = await (host.crawl ?? crawl)(out, site, { home: homeOf(host), links });
  const lost = links.find(({ marker }) => !verdicts.has(marker));
  if (lost && !host.dropsDeadLinks) throw new Error(`${lost.path}:${lost.line} is no link in ${out}: ${lost.written}`);
  if (!keep) rmSync(folder, { recursive: true });
  const judged = links.map((link) => ({ ...link, verdict: verdicts.get(link.marker) ?? 'dead' }));
  return { entry: entryOf(digest, judged), folder };
}
