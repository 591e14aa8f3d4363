import { pathMatcher, paths, type Site, type Workspace } from '@kblint/core';
import { readDirectives, readRst, withoutExtension } from '@kblint/markdown';
import { DescribedSite } from '../site/described-site.ts';

/** Returns the pages that Sphinx lists by a pattern, in a toctree with `:glob:` or under `glob` in `_toc.yml`. */
export function globbedPages(site: Site, workspace: Workspace): string[] {
  if (!(site instanceof DescribedSite) || site.description.syntax.dialect !== 'myst') return [];
  const files = site.files(workspace);
  const sources = files.under('.').filter((path) => /\.(?:md|rst)$/.test(path));
  const inToctrees = sources.flatMap((path) => {
    const text = files.text(path);
    const globs = text.includes('glob:') ? (path.endsWith('.rst') ? readRst : readDirectives)(text).globs : [];
    return globs.map((glob) => paths.join(glob.startsWith('/') ? '/' : paths.dirname(`/${path}`), glob));
  });
  const inToc = files
    .settings('_toc.yml')
    .find('glob')
    .flatMap(({ texts }) => texts.map((glob) => `/${glob}`));
  // With an ending, a pattern no longer covers all that lies in the folders which it fits.
  const isListed = pathMatcher([...inToctrees, ...inToc].map((glob) => `${glob.replace(/\*\*$/, '**/*')}.page`));
  return sources.filter((path) => isListed(`${withoutExtension(path)}.page`)).map((path) => files.absolute(path));
}
