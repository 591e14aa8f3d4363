import { paths } from '@kblint/core';
import { Repository } from '@kblint/files/git';
import type { Project } from '../project.ts';
import type { Task } from '../run/check-file.ts';
import { discover } from '../run/discover.ts';
import type { Report } from '../run/report.ts';
import { runOnFiles } from '../run/run.ts';
import type { RunOptions } from '../threads/threads.ts';
import { addLinkingFiles } from './linking-files.ts';

/** Like `run`, for only those documents that git says have changed, and those that link to any file that has. */
export async function runChanged(
  project: Project,
  patterns: readonly string[],
  task: Task,
  options: RunOptions & { since?: string },
): Promise<Report> {
  const changes = new Repository(project.cwd).changesSince(options.since);
  const changed = new Set(changes.changed);
  const { files, failures } = await discover(project, patterns, { navigation: task.mode !== 'format' });
  const own = files.filter((path) => changed.has(path));
  const report = await runOnFiles(project, { files: own, failures }, task, options);
  return task.mode === 'format' ? report : addLinkingFiles(project, report, files, changes);
}

/** Checks the files of a commit, and the links to them and to what the commit deletes. */
export async function runCommit(
  project: Project,
  names: readonly string[],
  task: Task,
  options: RunOptions,
): Promise<Report> {
  const repository = Repository.around(project.cwd);
  // Hook runners leave deleted files out, and a script may leave them in.
  const deleted = repository?.staged().deleted ?? [];
  const gone = new Set(deleted.filter((path) => !project.workspace.kind(path)));
  const present = names.filter((name) => !gone.has(project.absolute(name)));
  const named = await discover(project, present, { navigation: task.mode !== 'format' });
  const report = await runOnFiles(project, named, task, options);
  if (task.mode === 'format' || present.length + gone.size === 0) return report;

  const roots = repository ? [repository.root] : [];
  for (const path of repository ? [] : named.files) roots.push(await project.rootOf(paths.dirname(path)));
  const { files } = await discover(project, [...new Set(roots)], { navigation: true });
  const changed = [...named.files, ...present.map((name) => project.absolute(name))];
  return addLinkingFiles(project, report, files, { changed, deleted });
}
