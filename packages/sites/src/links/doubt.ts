import { type Link, paths, type Workspace } from '@kblint/core';
import { isDestination, isMarkdown } from '@kblint/markdown';
import type { Origin } from '../described-site.ts';
import { type DescribedSite, siteView } from '../described-site.ts';
import { sampleLinks, sampleOf } from '../sample.ts';
import { declaredGap, search } from './follow.ts';

// When most links of one form fail on a site whose own code could explain them, it is kblint that has misread the site.

const FEWEST_FAILURES = 10;
/** A deleted page or a moved folder is one cause, however many links it breaks. */
const FEWEST_CAUSES = 6;
const SHARE = 0.6;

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

const misreadForms = siteView((workspace, site: DescribedSite): Set<string> => {
  const pages = [...new Set(site.sections.flatMap(({ path }) => workspace.documentsUnder(path)))].filter(isMarkdown);
  const forms = new Map<string, { links: number; failures: number; causes: Set<string> }>();
  for (const path of sampleOf(pages)) {
    const section = site.sectionOf(path);
    if (!section) continue;
    const origin = { workspace, site, path, section };
    for (const link of sampleLinks(workspace.readText(path))) {
      const finding = search(link, origin)?.finding;
      if (finding?.status === 'missing' && declaredGap(link, finding, origin)) continue;
      const tally = forms.get(formOf(link)) ?? { links: 0, failures: 0, causes: new Set() };
      forms.set(formOf(link), tally);
      tally.links++;
      if (finding?.status !== 'missing') continue;
      tally.failures++;
      tally.causes.add(causeOf(workspace, finding.path));
    }
  }
  const misread = [...forms].filter(
    ([, { links, failures, causes }]) =>
      failures >= Math.max(FEWEST_FAILURES, SHARE * links) && causes.size >= FEWEST_CAUSES,
  );
  return new Set(misread.map(([form]) => form));
});

/** The name of a link's form, if the site's links of that form are not to be judged. */
export function doubtAbout(link: Link, { workspace, site }: Origin): string | undefined {
  const form = formOf(link);
  return site.description.rewriter && isDestination(link) && misreadForms(workspace, site).has(form) ? form : undefined;
}
