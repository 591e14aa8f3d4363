import { type Config, paths, plural, quote } from '@kblint/core';
import { Project, type ProjectOptions, type Report, run } from '@kblint/project';
import { Baseline } from '@kblint/project/baseline';
import { findCauses, MANY, withRemedy } from '@kblint/project/causes';

const BASELINE_NAME = '.kblint-baseline.json';
/** One remedy may uncover the need for another. */
const MOST_ROUNDS = 6;
/** A program reads the documents in these folders: they are the inputs of tests, and fragments of a changelog. */
const NO_DOCS =
  /^(?:(?:__)?(?:fixtures?|snapshots)(?:__)?|test-?data|changelog\.d|changelog_unreleased|newsfragments|unreleased)$/i;

const check = (project: Project) => run(project, ['.'], { mode: 'check', skipsFixes: true });

function foldersOfNoDocs({ files }: Report): string[] {
  const outermost = files.flatMap(({ path }) => {
    const names = path.split('/').slice(0, -1);
    const index = names.findIndex((name) => NO_DOCS.test(name));
    return index < 0 ? [] : names.slice(0, index + 1).join('/');
  });
  return [...new Set(outermost)];
}

/**
 * Adds to a first config what a site with many errors needs to pass: a flavor or a site, then a narrow `ignore`, and last
 * a baseline, which it writes. Returns the config, and sentences on what was added.
 */
export async function settle(first: Config, options: ProjectOptions): Promise<{ config: Config; notes: string[] }> {
  let config = first;
  let project = new Project({ ...options, config });
  let report = await check(project);
  const hasMany = report.summary.errors >= MANY;
  const notes: string[] = [];
  const apply = async (change: Config, note: string) => {
    config = withRemedy(config, change);
    project = new Project({ ...options, config });
    report = await check(project);
    notes.push(note);
  };

  const folders = foldersOfNoDocs(report);
  if (folders.length > 0) {
    const names = folders.map((name) => quote(name)).join(', ');
    await apply(
      { ignore: folders.map((name) => `/${name}/`) },
      `Put ${names} under "ignore", as fixtures or fragments of a changelog.`,
    );
  }
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const causes = await findCauses(project, report);
    const cause = causes.find(({ rereads }) => rereads) ?? causes[0];
    if (!cause) break;
    const key = quote(Object.keys(cause.config).join());
    await apply(
      cause.config,
      `Set ${key} for ${cause.failures.length} ${cause.way} that failed. That is right if ${cause.condition}.`,
    );
  }

  const { errors } = report.summary;
  if (errors === 0) return { config, notes };
  if (!hasMany || project.tree.kindAt(project.cwd, BASELINE_NAME))
    return { config, notes: [...notes, `kblint reports ${plural(errors, 'error')} here. Run it to see them.`] };
  const known = new Baseline(project, paths.join(project.cwd, BASELINE_NAME), true).update(report);
  const note = `Wrote ${plural(known, 'finding')} that no setting explains to ${BASELINE_NAME}, so that only new ones fail. To see them, take "baseline" out of the config.`;
  return { config: { ...config, baseline: BASELINE_NAME }, notes: [...notes, note] };
}
