import { judgeLinks, readBuiltSite, type UnsourcedLink } from '@kblint/built';
import { type Diagnostic, escapeRegExp, paths, plural, quote, Source } from '@kblint/core';
import { trusting } from '@kblint/rules';
import { navigationOf } from '@kblint/sites';
import type { Project } from '../project.ts';

/** This is what a built site adds to a run, beside its verdicts on the links of the sources. */
export interface BuildReport {
  /** These are about the built pages, by their absolute paths. */
  diagnostics: [path: string, diagnostic: Diagnostic][];
  notices: string[];
  failures: string[];
}

const MOST_NAMED = 3;

/** A document that git ignores was generated, so nobody mends its links there. One that kblint ignores is still a source. */
function sourcesOf({ workspace, ignoreFiles, cwd }: Project, built: string, checked: ReadonlySet<string>): string[] {
  const isSource = (path: string) =>
    workspace.isDocument(path) && !ignoreFiles.matchBelow(path, cwd)?.endsWith('.gitignore');
  const all = new Set([...checked, ...workspace.filesUnder(cwd).filter(isSource)]);
  return [...all].filter((path) => !paths.isInside(built, path) && workspace.isDocument(path)).sort();
}

async function diagnosticOf(
  project: Project,
  source: string,
  html: string,
  dead: UnsourcedLink,
): Promise<Diagnostic | undefined> {
  const { rule, href, lack, pages } = dead;
  const active = (await project.rulesOf(source)).find((each) => each.rule.name === rule);
  const [path = '', fragment] = href.split('#');
  if (!active || trusting(active.options.ignore as string[])({ path, fragment })) return undefined;
  const page = new Source(html);
  const start = Math.max(0, page.text.search(new RegExp(`(?<=["'=])${escapeRegExp(href)}["'\\s>]`)));
  const { line, column, endLine, endColumn } = page.place({ start, end: start && start + href.length });
  const message = `Cannot reach ${quote(href, 160)}: ${lack}. No source has that link; it is on ${plural(pages.size, 'built page')}, such as this one`;
  return { rule, severity: active.severity, message, line, column, endLine, endColumn, fixable: false };
}

/** Has the built site overrule what the hosts make of the links. `checked` are the files of the run. */
export async function applyBuild(project: Project, checked: ReadonlySet<string>): Promise<BuildReport> {
  const { workspace, options } = project;
  const folder = project.absolute(options.built?.folder ?? '.');
  const name = project.relative(folder);
  const load = (files: Iterable<string>) =>
    workspace.settle(() => [...files].flatMap((path) => workspace.file(path) ?? []));
  const sources = await load(sourcesOf(project, folder, checked));
  const site = await readBuiltSite({ folder, name, base: options.built?.base }, sources, workspace, project.cwd);
  const paired = [...site.pageOf.keys()];
  const navigation = await load(
    new Set([...new Set(paired.map((file) => file.site))].flatMap((each) => navigationOf(each, workspace))),
  );
  const { verdicts, unsourced, stale } = await workspace.settle(() => judgeLinks(site, navigation, workspace));
  workspace.overrule(verdicts);

  // What a theme got wrong is no news for a run on a few files.
  const isWhole = paired.every(({ path }) => checked.has(path) || workspace.isIgnored(path));
  const diagnostics: BuildReport['diagnostics'] = [];
  for (const dead of isWhole ? unsourced : []) {
    const diagnostic = await diagnosticOf(project, paired[0]?.path ?? '', site.folder.text(dead.page), dead);
    if (diagnostic) diagnostics.push([paths.join(folder, dead.page), diagnostic]);
  }
  const names = stale
    .slice(0, MOST_NAMED)
    .map((path) => project.relative(path))
    .join(', ');
  const notice = `The build in ${name} is stale: the links of ${plural(stale.length, 'source')} have changed since (${names}${stale.length > MOST_NAMED ? ', …' : ''}), and were judged without it. Build the site again.`;
  return { diagnostics, notices: stale.length > 0 ? [notice] : [], failures: site.failures };
}
