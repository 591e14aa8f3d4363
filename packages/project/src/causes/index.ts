import { type Config, type FileContext, paths, quote, UserError } from '@kblint/core';
import { describedSiteOf } from '@kblint/sites';
import { Project } from '../project.ts';
import type { Report } from '../run/report.ts';
import { run } from '../run/run.ts';
import { type Failure, grouped, linksOf, MANY, wayOf } from './failures.ts';
import { REMEDIES, type Remedy, type Trouble, withRemedy } from './remedies.ts';

export { type Failure, linksOf, MANY, withRemedy };

/** Many links fail in one way, and a remedy has settled that on a sample of them. */
export interface Cause extends Remedy {
  /** This names the links, in the plural. */
  way: string;
  /** This sentence says how kblint has read the site. */
  assumed: string;
  /** The remedy belongs in this config file, which may not exist yet. */
  configPath?: string;
}

/** Each trial is a small run of its own, so these bound what a report costs. */
const SAMPLE_FILES = 8;
const MOST_GROUPS = 5;
/** A remedy must settle this share of the sample's failures. It may uncover a few true ones. */
const SETTLED = 0.8;

const countOf = ({ files }: Pick<Report, 'files'>) => ({
  errors: files.flatMap(({ diagnostics }) => diagnostics).filter(({ rule }) => rule.startsWith('broken-')).length,
  checked: files.reduce((sum, { links }) => sum + (links?.checked ?? 0), 0),
});

async function works({ project, config }: Trouble, report: Report, remedy: Remedy): Promise<boolean> {
  const files = [...new Set(remedy.failures.map(({ file }) => file.path))];
  const sample = files.filter((_, index) => index % Math.ceil(files.length / SAMPLE_FILES) === 0);
  const given = project.options.config;
  const base: Config = typeof given === 'object' ? given : config.path ? { extends: [config.path] } : {};
  const trial = new Project({
    ...project.options,
    cwd: config.folder,
    ignore: undefined,
    external: false,
    built: undefined,
    config: withRemedy(base, remedy.config),
  });
  const after = countOf(await run(trial, sample, { mode: 'check', skipsFixes: true }, { jobs: 1 }));
  const before = countOf({ files: report.files.filter(({ path }) => sample.includes(project.absolute(path))) });
  const aimedAt = remedy.failures.filter(({ file }) => sample.includes(file.path)).length;
  const isStillChecked = !remedy.rereads || before.checked - after.checked <= (1 - SETTLED) * aimedAt;
  return before.errors - after.errors >= SETTLED * aimedAt && isStillChecked;
}

const isPublished = (file: FileContext) => describedSiteOf(file)?.sectionOf(file.path) !== undefined;

function assumptionOf({ project, config, failures: [{ file }] }: Trouble): string {
  const settings = config.settingsFor(file.path);
  const why = settings && project.placements.whyHost(file.path, config, settings, file.root);
  const how =
    file.site.flavor === 'github' || (describedSiteOf(file) && !isPublished(file))
      ? 'as GitHub shows them'
      : `as pages of ${file.site.flavor}`;
  return `kblint read the files in ${quote(project.relative(file.site.root))} ${how}${why ? `: ${why}` : ''}.`;
}

async function causeOf(trouble: Trouble, report: Report): Promise<Cause | undefined> {
  for (const remediesFor of REMEDIES) {
    for (const remedy of remediesFor(trouble).filter(({ failures }) => failures.length >= MANY)) {
      // A config that the trial cannot load, or a flavor that is not there, is no remedy.
      const isRight = await works(trouble, report, remedy).catch((error) =>
        error instanceof UserError ? false : Promise.reject(error),
      );
      if (isRight)
        return {
          way: wayOf(trouble.failures[0]),
          assumed: assumptionOf(trouble),
          configPath: trouble.config.path,
          ...remedy,
        };
    }
  }
  return undefined;
}

/** Finds the groups of a report's broken links that one change to the config settles, the largest first. */
export async function findCauses(project: Project, report: Report, isFalse = (_: Failure) => true): Promise<Cause[]> {
  if (countOf(report).errors < MANY) return [];
  const { all, failures } = await linksOf(project, report);
  const keyOf = (each: Failure) =>
    [each.file.site.flavor, each.file.site.root, each.file.configFolder, isPublished(each.file), wayOf(each)].join(
      '\0',
    );
  const causes: Cause[] = [];
  for (const [, [first, ...rest]] of grouped(failures.filter(isFalse), keyOf).slice(0, MOST_GROUPS)) {
    if (!first || rest.length + 1 < MANY) break;
    const config = await project.configs.forFolder(paths.dirname(first.file.path));
    // These remedies cannot be written in a config of markdownlint's.
    const cause = config.flat.markdownlint
      ? undefined
      : await causeOf({ project, config, all, failures: [first, ...rest] }, report);
    if (cause) causes.push(cause);
  }
  return causes;
}
