import { type Link, paths, quote, type Workspace } from '@kblint/core';
import { isDestination, isMarkdown } from '@kblint/markdown';
import { declaredGap, search } from '../resolve/follow.ts';
import { type DescribedSite, type Origin, siteView } from '../site/described-site.ts';
import { sampleLinks, sampleOf } from './sample.ts';

// When most links of one form fail on a site whose own code could explain them, it is kblint that has misread the site.

const FEWEST_FAILURES = 10;
/** A deleted page or a moved folder is one cause, however many links it breaks. */
const FEWEST_CAUSES = 6;
const SHARE = 0.6;
const FEWEST_FETCHED = 4;

function formOf({ path }: Link): string {
  const start = path.startsWith('/') ? 'links from the top' : 'relative links';
  if (isMarkdown(path)) return `${start} to Markdown files`;
  return /\.(?!html$)[a-z]\w{1,4}$/i.test(path) ? `${start} to other files` : `${start} to pages by URL`;
}

/** The topmost thing on a path that is not there. */
function causeOf(workspace: Workspace, path: string): string {
  const folder = paths.dirname(path);
  return folder === path || workspace.kind(folder) ? path : causeOf(workspace, folder);
}

interface Failures {
  /** The forms of link that mostly fail. */
  misread: Set<string>;
  /** The folders that are not there, each with the files that links expect in it. */
  absent: Map<string, Set<string>>;
}

const failuresOf = siteView((workspace, site: DescribedSite): Failures => {
  const pages = [...new Set(site.sections.flatMap(({ path }) => workspace.documentsUnder(path)))].filter(isMarkdown);
  const forms = new Map<string, { links: number; failures: number; causes: Set<string> }>();
  const absent = new Map<string, Set<string>>();
  for (const path of sampleOf(pages)) {
    const section = site.sectionOf(path);
    if (!section) continue;
    const origin = { workspace, site, path, section };
    for (const link of sampleLinks(workspace.readText(path))) {
      const result = search(link, origin)?.result;
      if (result?.status === 'missing' && declaredGap(link, result, origin)) continue;
      const tally = forms.get(formOf(link)) ?? { links: 0, failures: 0, causes: new Set() };
      forms.set(formOf(link), tally);
      tally.links++;
      if (result?.status !== 'missing') continue;
      const cause = causeOf(workspace, result.path);
      tally.failures++;
      tally.causes.add(cause);
      absent.set(cause, (absent.get(cause) ?? new Set<string>()).add(result.path));
    }
  }
  const misread = [...forms].filter(
    ([, { links, failures, causes }]) =>
      failures >= Math.max(FEWEST_FAILURES, SHARE * links) && causes.size >= FEWEST_CAUSES,
  );
  return { misread: new Set(misread.map(([form]) => form)), absent };
});

/** The name of a link's form, if the site's links of that form are not to be judged. `path` is the file that it misses. */
export function doubtAbout(link: Link, path: string, { workspace, site }: Origin): string | undefined {
  if (!site.description.rewriter || !isDestination(link)) return undefined;
  const { misread, absent } = failuresOf(workspace, site);
  if (misread.has(formOf(link))) return formOf(link);
  // Where even the generator is unknown, a whole folder of pages may come from another repository.
  const cause = causeOf(workspace, path);
  const isFetched =
    site.flavor === 'github' && link.path.startsWith('/') && (absent.get(cause)?.size ?? 0) >= FEWEST_FETCHED;
  return isFetched ? `links into ${quote(paths.relative(site.root, cause))}` : undefined;
}
