import type { ResolvedConfig } from '@kblint/config';
import { type Config, paths, quote, type RuleSetting } from '@kblint/core';
import { describedSiteOf, inferSites } from '@kblint/sites';
import type { Project } from '../project.ts';
import { type Failure, type FollowedLink, grouped, MANY, wayOf } from './failures.ts';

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

/** Some links of one site fail. `all` are the links of the whole run. */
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
  const { project, all } = trouble;
  const [{ file }] = trouble.failures;
  // A flavor for the whole run would also be forced on any other site in it.
  const isAlone = all.every(({ file: { site } }) => site === file.site || site.flavor === 'github');
  const isAll = isAlone && paths.isInside(file.site.root, project.cwd);
  const files = paths.join(local(trouble, pagesFolder(trouble)), '**');
  return grouped(trouble.failures, wayOf).flatMap(([, failures]) =>
    (failures[0]?.link.syntax === 'wiki' ? EDITORS : ['github'])
      .filter((flavor) => flavor !== file.site.flavor)
      .map((flavor) => ({
        config: isAll ? { flavor } : { overrides: [{ files, flavor }] },
        flags: isAll ? ['--flavor', flavor] : undefined,
        condition: `these pages are written for ${flavor}`,
        failures,
        rereads: true,
      })),
  );
}

/** A host whose build moves files or rewrites links is better described as a site of its own. */
function ownSite(trouble: Trouble): Remedy[] {
  const { project } = trouble;
  const [{ file }] = trouble.failures;
  const described = describedSiteOf(file);
  if (!described || described.flavor === 'custom' || !file.syntax?.generated) return [];
  const folder = pagesFolder(trouble);
  const inferred = inferSites(project.workspace, trouble.config.folder, project.workspace.documentsUnder(folder));
  const { dialect, templates } = file.syntax;
  const sites = (inferred.length > 0 ? inferred : [{ pages: local(trouble, folder), ids: 'loose' as const }]).map(
    (site) => ({ ...site, dialect, templates }),
  );
  const condition = 'the build moves files or rewrites links';
  return grouped(trouble.failures, wayOf).map(([, failures]) => ({
    config: { sites },
    condition,
    failures,
    rereads: true,
  }));
}

const startsOf = (path: string) => [
  ...Array.from(path.matchAll(/(?<=[^./])\//g), ({ index }) => `${path.slice(0, index)}/**`),
  path,
];

/** Returns for each failure the widest glob that no working link fits, so that it hides no later break. */
function globsFor({ all }: Trouble, isAnchor: boolean): (failure: Failure) => string | undefined {
  const working = all.filter(({ resolution }) => resolution.status === 'found' && !resolution.unchecked);
  if (!isAnchor) {
    const taken = new Set(working.flatMap(({ link }) => [...startsOf(link.path), `${link.path}/**`]));
    return ({ link }) => startsOf(link.path).find((glob) => !taken.has(glob));
  }
  const nameOf = ({ link }: FollowedLink) =>
    paths.basename(link.path.replace(/\/$/, '')) + (link.path.endsWith('/') ? '/' : '');
  const taken = new Set(working.filter(({ link }) => link.fragment).map(nameOf));
  return (failure) => (failure.link.path === '' || taken.has(nameOf(failure)) ? undefined : `**/${nameOf(failure)}#*`);
}

/** Tells whether a link aims at a page without any heading or id, which is likely a stub that the build fills. */
const aimsAtStub = ({ project }: Trouble, { resolution }: Failure) =>
  resolution.status === 'missing-anchor' && project.workspace.file(resolution.path)?.facts.anchors.length === 0;

/** Returns the globs for one rule's `ignore`, each with the failures that it takes. */
function ignorable(trouble: Trouble, rule: string): [glob: string, failures: Failure[]][] {
  // The option has no way to escape a wildcard.
  const failures = trouble.failures.filter(
    ({ diagnostic, link }) => diagnostic.rule === rule && !/[*?]/.test(link.path),
  );
  // Finding globs reads every link of the run, and most rules have no failure.
  if (failures.length === 0) return [];
  return grouped(failures, globsFor(trouble, rule === 'broken-anchor')).filter(([glob, group]) => {
    if (group.every((each) => aimsAtStub(trouble, each))) return true;
    // Links that are mostly offered another target point to something that has moved, and want mending.
    const hasMoved = 2 * group.filter((each) => each.diagnostic.suggestion).length > group.length;
    return !hasMoved && group.length >= (glob.endsWith('*') ? FEWEST_IGNORED : MANY);
  });
}

function narrowIgnore(trouble: Trouble): Remedy[] {
  const inForce = trouble.config.settingsFor(trouble.failures[0].file.path)?.rules ?? [];
  const rules: Record<string, RuleSetting> = {};
  const failures: Failure[] = [];
  for (const { rule, options, severity } of inForce) {
    const groups = ignorable(trouble, rule.name);
    if (groups.length === 0) continue;
    const ignore = [...(options.ignore as string[]), ...groups.map(([glob]) => glob)];
    rules[rule.name] = [severity === 'error' ? 'error' : 'warn', { ignore }];
    failures.push(...groups.flatMap(([, group]) => group));
  }
  return [{ config: { rules }, condition: 'the build makes what they lead to', failures }];
}

/** A folder in which most links fail holds files that are read from another place, or by a program. */
function ignoredFolder(trouble: Trouble): Remedy[] {
  const { failures, config, project } = trouble;
  const all = trouble.all.filter(({ link }) => link.path !== '');
  const within = <Item extends FollowedLink>(folder: string, links: readonly Item[]) =>
    links.filter(({ file }) => paths.isInside(folder, file.path));
  const isIgnorable = (folder: string) => {
    const links = within(folder, all).length;
    const isPublished = describedSiteOf(failures[0].file)?.sectionOf(paths.join(folder, 'page.md')) !== undefined;
    // A folder with most of the run's links is the docs themselves, and to ignore it would hide every later break.
    return !isPublished && 2 * links < all.length && 2 * within(folder, failures).length > links;
  };
  const [[fullest] = []] = grouped(failures, ({ file }) => paths.dirname(file.path));
  const above = fullest ? paths.foldersAbove(paths.join(fullest, 'page.md'), config.folder) : [];
  const widest = above.filter((each) => each !== config.folder).findLast(isIgnorable);
  if (!widest) return [];
  const group = within(widest, failures);
  const folder = paths.commonFolder(group.map(({ file }) => file.path));
  return [
    {
      config: { ignore: [`/${local(trouble, folder)}/`] },
      flags: ['--ignore', `./${project.relative(folder)}`],
      condition: `the files in ${quote(project.relative(folder))} are not read where they lie`,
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
