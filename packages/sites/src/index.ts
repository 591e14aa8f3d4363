import { defineLanguage, type FileContext, type Workspace } from '@kblint/core';
import { markdown } from '@kblint/markdown';
import { hosts } from './hosts/index.ts';
import { inferredOrigin } from './inference/inferred-site.ts';
import { linkResolver } from './links/resolver.ts';

/** Markdown with the hosts that publish it. */
export const hostedMarkdown = defineLanguage({
  ...markdown,
  hosts,
  links: linkResolver,
  publishing: async (file, workspace) => (await import('./authoring/index.ts')).publishingOf(file, workspace),
});

/** Whether a site generator publishes a page, be it one that is known or one that its links give away. */
export const isGenerated = (file: FileContext, workspace: Workspace): boolean =>
  (file.publisher ?? file.syntax)?.generated === true || inferredOrigin(file, workspace) !== undefined;

export { DescribedSite, describedSiteOf } from './described-site.ts';
export type * from './description.ts';
export { defineHost } from './host.ts';
export { inferredSites } from './inference/inferred-site.ts';
export { resolveOwnAddress } from './links/own-address.ts';
export { navigation, navigationOf } from './navigation.ts';
export type { Setting } from './settings/setting.ts';
export type { Disk } from './site-files.ts';
export { fitsMarker, type Placement, SiteFinder, type SiteRequest } from './site-finder.ts';
