import type { ResolvedConfig } from '@kblint/config';
import { type Config, paths, quote } from '@kblint/core';
import { describedSiteOf, inferSites } from '@kblint/sites';
import type { Project } from '../project.ts';
import { type Failure, type FollowedLink, grouped, MANY } from './failures.ts';

/** This change to the config may settle some failures. */
export interface Remedy {
  config: Config;
  /** These flags do the same. */
  flags?: string[];
  /** This is what has to be true for it to be right, as a clause. */
  condition: string;
  /** It is meant for these failures. */
  failures: readonly Failure[];
  /** It has links read in another way, so it must find them, and not only leave them unchecked. */
  rereads?: boolean;
}

/** Some links of one site fail in one way. `all` are the links of the whole run. */
export interface Trouble {
  project: Project;
  config: ResolvedConfig;
  failures: readonly [Failure, ...Failure[]];
  all: readonly FollowedLink[];
}

const EDITORS = ['obsidian', 'foam', 'dendron', 'logseq'];
/** Fewer dead links than these under one glob are slips, which an `ignore` would hide. */
const FEWEST_IGNORED = 3;

const local = ({ config }: Trouble, path: string) => paths.relative(config.folder, path) || '.';

function pagesFolder({ failures }: Trouble): string {
  const [{ file }] = failures;
  return (
    describedSiteOf(file)?.sectionOf(file.path)?.path ?? paths.commonFolder(failures.map((each) => each.file.path))
  );
}

function otherFlavors(trouble: Trouble): Remedy[] {
  const { failures, project } = trouble;
  const [{ file, link }] = failures;
  const isAll = paths.isInside(file.site.root, project.cwd);
  const names = link.syntax === 'wiki' ? EDITORS : ['github'];
  return names
    .filter((flavor) => flavor !== file.site.flavor)
    .map((flavor) => ({
      config: isAll ? { flavor } : { overrides: [{ files: `${local(trouble, file.site.root)}/**`, flavor }] },
      flags: isAll ? ['--flavor', flavor] : undefined,
      condition: `these pages are written for ${flavor}`,
      failures,
      rereads: true,
    }));
}

/** A host whose build moves files or rewrites links is better described as a site of its own. */
function ownSite(trouble: Trouble): Remedy[] {
  const { failures, project } = trouble;
  const [{ file }] = failures;
  const described = describedSiteOf(file);
  if (!described || described.flavor === 'custom' || !file.syntax?.generated) return [];
  const folder = pagesFolder(trouble);
  const inferred = inferSites(project.workspace, trouble.config.folder, project.workspace.documentsUnder(folder));
  const { dialect, templates } = file.syntax;
  const sites = (inferred.length > 0 ? inferred : [{ pages: local(trouble, folder), ids: 'loose' as const }]).map(
    (site) => ({ ...site, dialect, templates }),
  );
  return [{ config: { sites }, condition: 'the build moves files or rewrites links', failures, rereads: true }];
}

const startsOf = (path: string) => [
  ...Array.from(path.matchAll(/(?<=[^./])\//g), ({ index }) => `${path.slice(0, index)}/**`),
  path,
];

/** Returns for each failure the widest glob that no working link fits, so that it hides no later break. */
function globsFor({ all }: Trouble, isAnchor: boolean): (failure: Failure) => string | undefined {
  const working = all.filter(({ resolution }) => resolution.status === 'found' && !resolution.unchecked);
  if (!isAnchor) {
    const taken = new Set(working.flatMap(({ link }) => startsOf(link.path)));
    return ({ link }) => startsOf(link.path).find((glob) => !taken.has(glob));
  }
  const nameOf = ({ link }: FollowedLink) =>
    paths.basename(link.path.replace(/\/$/, '')) + (link.path.endsWith('/') ? '/' : '');
  const taken = new Set(working.filter(({ link }) => link.fragment).map(nameOf));
  return (failure) => (failure.link.path === '' || taken.has(nameOf(failure)) ? undefined : `**/${nameOf(failure)}#*`);
}

function narrowIgnore(trouble: Trouble): Remedy[] {
  const { failures } = trouble;
  const [{ diagnostic, file }] = failures;
  const { rule } = diagnostic;
  // Links that are mostly offered another target point to something that has moved, and want mending.
  const isMade = ([glob, group]: [string, Failure[]]) =>
    group.length >= (glob.endsWith('*') ? FEWEST_IGNORED : MANY) &&
    2 * group.filter((each) => each.diagnostic.suggestion).length <= group.length;
  const groups = grouped(failures, globsFor(trouble, rule === 'broken-anchor')).filter(isMade);
  const earlier = trouble.config.settingsFor(file.path)?.rules.find((each) => each.rule.name === rule)?.options.ignore;
  const ignore = [...((earlier as string[] | undefined) ?? []), ...groups.map(([glob]) => glob)];
  return [
    {
      config: { rules: { [rule]: [diagnostic.severity === 'error' ? 'error' : 'warn', { ignore }] } },
      condition: `the build makes ${rule === 'broken-anchor' ? 'the ids of those pages' : 'what they lead to'}`,
      failures: groups.flatMap(([, group]) => group),
    },
  ];
}

/** A folder in which most links fail holds files that are read from another place, or by a program. */
function ignoredFolder(trouble: Trouble): Remedy[] {
  const { failures, all } = trouble;
  const folderOf = ({ file }: FollowedLink) => paths.dirname(file.path);
  const [[folder = '', group = []] = []] = grouped(failures, folderOf);
  const links = all.filter(({ file, link }) => paths.isInside(folder, file.path) && link.path !== '');
  const isPublished = describedSiteOf(failures[0].file)?.sectionOf(paths.join(folder, 'page.md')) !== undefined;
  const name = local(trouble, folder);
  if (2 * group.length <= links.length || isPublished || name === '.') return [];
  const condition = `the files in ${quote(name)} are not read where they lie`;
  return [
    {
      config: { ignore: [`/${name}/`] },
      flags: ['--ignore', `./${trouble.project.relative(folder)}`],
      condition,
      failures: group,
    },
  ];
}

/** These make the remedies, from those that keep every link checked to those that give up the most. */
export const REMEDIES = [otherFlavors, ownSite, narrowIgnore, ignoredFolder];

/** Returns a config with a remedy's change made to it. */
export function withRemedy(config: Config, change: Config): Config {
  const joined = <Item>(a: readonly Item[] = [], b: readonly Item[] = []) =>
    a.length + b.length > 0 ? [...a, ...b] : undefined;
  const isReplaced = ({ pages }: { pages: string }) => change.sites?.some((site) => site.pages === pages);
  const merged = {
    ...config,
    ...change,
    rules: { ...config.rules, ...change.rules },
    sites: joined(
      config.sites?.filter((site) => !isReplaced(site)),
      change.sites,
    ),
    ignore: joined(config.ignore, change.ignore),
    overrides: joined(config.overrides, change.overrides),
  };
  // A round trip drops the keys without a value, which the schema would refuse.
  return JSON.parse(JSON.stringify(merged));
}
