import { type BuiltSite, judgeLinks, placesOfLinks, readBuiltSite, type UnsourcedLink } from '@kblint/built';
import { type Diagnostic, FILE_START, paths, plural, quote, remember } from '@kblint/core';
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

/** Reports the dead links that no source wrote, under the rules of the site's first source. */
async function reportUnsourced(
  project: Project,
  { folder, pageOf }: BuiltSite,
  links: readonly UnsourcedLink[],
): Promise<BuildReport['diagnostics']> {
  const [source] = pageOf.keys();
  const rules = await project.rulesOf(source?.path ?? '');
  const places = new Map<string, ReturnType<typeof placesOfLinks>>();
  return links.flatMap(({ rule, href, lack, page, pages }): BuildReport['diagnostics'] => {
    const active = rules.find((each) => each.rule.name === rule);
    const [path = '', fragment] = href.split('#');
    if (!active || trusting(active.options.ignore as string[])({ path, fragment })) return [];
    const { line, column, endLine, endColumn } =
      remember(places, page, () => placesOfLinks(folder.text(page))).get(href) ?? FILE_START;
    const message = `Cannot reach ${quote(href, 160)}: ${lack}. No source has that link; it is on ${plural(pages.size, 'built page')}, such as this one`;
    const diagnostic = { rule, severity: active.severity, message, line, column, endLine, endColumn, fixable: false };
    return [[paths.join(folder.path, page), diagnostic]];
  });
}

function staleNotice(name: string, stale: readonly string[]): string {
  const names = [...stale.slice(0, MOST_NAMED), ...(stale.length > MOST_NAMED ? ['…'] : [])].join(', ');
  return `The build in ${name} is stale: the links of ${plural(stale.length, 'source')} have changed since (${names}), and were judged without it. Build the site again.`;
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

  const diagnostics = await reportUnsourced(project, site, unsourced);
  const changed = stale.map((path) => project.relative(path));
  const notices = stale.length > 0 ? [staleNotice(name, changed)] : [];
  // What a theme got wrong is no news for a run on a few files.
  const isWhole = paired.every(({ path }) => checked.has(path) || workspace.isIgnored(path));
  if (!isWhole && diagnostics.length > 0)
    notices.push(
      `Left out ${plural(diagnostics.length, 'dead link')} in ${name} that no source wrote. A run on all the sources reports such links.`,
    );
  return { diagnostics: isWhole ? diagnostics : [], notices, failures: site.failures };
}
