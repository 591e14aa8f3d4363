import { type FileContext, quote, type Resolution, UNCHECKED } from '@kblint/core';
import { whyUnchecked } from '@kblint/rules';
import { type DescribedSite, describedSiteOf, resolveOwnAddress } from '@kblint/sites';
import type { Project } from '../project.ts';
import type { Use } from './gather.ts';
import { shown, type Verdict } from './verdicts.ts';

/** A file's own site, and then those near the top of its repository, to which a README links too. */
export async function sitesNear(project: Project, { path, site, root }: FileContext): Promise<DescribedSite[]> {
  const { config } = await project.requireSetUp(path);
  const others = project.placements.nearTop(config, project.repositoryOf(root) ?? root);
  const all = [...new Set([site, ...others])].flatMap((each) => describedSiteOf({ site: each }) ?? []);
  return all.filter(({ description }) => description.address);
}

function verdictOf(project: Project, { written }: Use, resolution: Resolution): Verdict {
  const start = `${shown(written)} is on this site`;
  if (resolution.status === 'missing-file')
    return { finding: { message: `${start}, which has no such page; update or remove the link` } };
  if (resolution.status === 'missing-anchor') {
    const page = quote(project.relative(resolution.path), 160);
    return { finding: { message: `${start}, and ${page} has no such id; correct the fragment`, minor: true } };
  }
  const doubt = whyUnchecked(resolution);
  return { unchecked: doubt && `it is at this site's address, and ${doubt}` };
}

const RANKS = ['found', 'ambiguous', 'missing-anchor', UNCHECKED.status, 'missing-file'];

/** `undefined` if the address is no site's own. Of sites that share one, any may have the page. Call it in `settle`. */
export function judgeLocally(project: Project, use: Use, sites: readonly DescribedSite[]): Verdict | undefined {
  const [best] = sites
    .flatMap((site) => resolveOwnAddress(use.url, site, project.workspace) ?? [])
    .sort((a, b) => RANKS.indexOf(a.status) - RANKS.indexOf(b.status));
  return best && verdictOf(project, use, best);
}
