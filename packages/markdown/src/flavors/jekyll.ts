import type { Slugs } from '@kblint/core';
import { type FileContext, type Link, paths, type Resolution, UNKNOWN, type Workspace } from '@kblint/core';
import { GITHUB_SLUGS, githubSlug } from '../facts/slugs.ts';
import { findEntry, findFile, isAttachment, isMarkdown, missing } from '../links/files.ts';
import { spellLike, withoutExtension } from '../links/spelling.ts';
import { belowBase, followUrl, missingUnlessBuilt, routeKey, spellUrl, templateIds } from '../links/urls.ts';
import type { Flavor } from './flavor.ts';
import { configOf, isCollected, routesOf, slugKey, slugOfFile, urlOf } from './jekyll-site.ts';

const dashless = (title: string) => githubSlug(title.trim().replace(/-{2,3}/g, '–'));

/** Outside code, `--` becomes a dash first, and is then dropped. */
const SLUGS: Slugs = {
  slug: (title, source) => (source.includes('`') ? githubSlug(title.trim()) : dashless(title)),
  aliases: (title) => [dashless(title), githubSlug(title)],
  repeatSeparator: '-',
  // Many a repository has the marker only for a theme, and its pages are read on GitHub as much.
  key: GITHUB_SLUGS.key,
  htmlHeadings: true,
};

const isTemplatePart = ({ site, path }: FileContext) =>
  /^_(?:includes|layouts)\//.test(paths.relative(configOf(site).source, path));

function resolveTag(link: Link, from: FileContext, workspace: Workspace): Resolution {
  const { source, isForeign } = configOf(from.site);
  if (link.syntax === 'post_url') {
    const post = routesOf(workspace, from.site).posts.get(paths.basename(link.path));
    return post ? workspace.resolveAnchor(post, link) : missing(paths.join(source, `_posts/${link.path}.md`), link);
  }
  const path = paths.join(link.kind === 'include' ? paths.dirname(from.path) : source, link.path);
  const found = findFile(workspace, source, path, paths.join(source, `collections/${link.path}`));
  if (found) return workspace.resolveAnchor(found, link);
  return isForeign ? UNKNOWN : missingUnlessBuilt(workspace, path, link);
}

const GENERATED = /\/(?:feed|atom|sitemap)\.xml$|\/robots\.txt$|\.css$|\/page\/?\d+$/;

function servedAt(url: string, from: FileContext, workspace: Workspace): string | undefined {
  const { source } = configOf(from.site);
  return (
    routesOf(workspace, from.site).byUrl.get(routeKey(url)) ?? findFile(workspace, source, paths.join(source, url))
  );
}

function resolve(link: Link, from: FileContext, workspace: Workspace): Resolution {
  if (link.syntax === 'site-url') return UNKNOWN;
  if (/^(?:link|post_url|include_relative)$/.test(link.syntax)) return resolveTag(link, from, workspace);
  const { source, base, movesPages, hasTheme, isForeign } = configOf(from.site);
  const isRooted = link.path.startsWith('/');
  const path = paths.join(isRooted ? source : paths.dirname(from.path), link.path);
  const file = findFile(workspace, source, path);
  if (file) return workspace.resolveAnchor(file, link);
  if (isTemplatePart(from) || isForeign) return UNKNOWN;
  const pageUrl = isRooted ? '/' : urlOf(workspace, from.site, from.path);
  const url = pageUrl && followUrl(pageUrl, link.path);
  // A project site on GitHub Pages lies below its repository's name, which the config need not give.
  const unprefixed =
    url && isRooted ? belowBase(url, base.length > 1 ? base : paths.basename(from.site.root)) : undefined;
  const page = [url, unprefixed].map((each) => each && servedAt(each, from, workspace)).find(Boolean);
  if (page) return workspace.resolveAnchor(page, link);
  const entry = findEntry(workspace, source, path);
  if (entry) return { status: 'found', path: entry };
  if (isMarkdown(path)) return paths.isInside(source, path) ? missingUnlessBuilt(workspace, path, link) : UNKNOWN;
  const [collected, namesake] =
    routesOf(workspace, from.site).bySlug.get(slugKey(paths.basename(routeKey(link.path)))) ?? [];
  if (collected) return namesake ? UNKNOWN : workspace.resolveAnchor(collected, link);
  if (!url || GENERATED.test(url) || (isRooted && base.length > 1 && !unprefixed)) return UNKNOWN;
  const expected = paths.join(source, unprefixed ?? url);
  const isAsset = isAttachment(url) && !url.endsWith('.html');
  if (
    isAsset
      ? hasTheme && !workspace.kind(paths.dirname(expected))
      : movesPages || workspace.kind(paths.join(source, '_plugins'))
  )
    return UNKNOWN;
  return missingUnlessBuilt(workspace, expected, link);
}

function spellPath(
  link: Link,
  from: FileContext,
  target: string,
  workspace: Workspace,
  origin: string,
): string | undefined {
  const { site } = from;
  const { source, base } = configOf(site);
  if (link.syntax === 'post_url') return /\/_posts\/(.+)/.exec(withoutExtension(target))?.[1];
  if (link.syntax === 'link') return spellLike(link, source, source, target);
  const namesSource =
    link.kind === 'include' ||
    link.path === '' ||
    isMarkdown(link.path) ||
    (!isMarkdown(target) && !link.path.startsWith('/'));
  if (namesSource) return spellLike(link, paths.dirname(from.path), source, target, link.path.endsWith('/'));
  const url = urlOf(workspace, site, target, origin);
  const pageUrl = link.path.startsWith('/') ? '/' : urlOf(workspace, site, from.path);
  if (url && pageUrl) return spellUrl(link, pageUrl, url, base);
  const isRenamedInPlace =
    origin !== target && isCollected(site, target) && paths.dirname(origin) === paths.dirname(target);
  return isRenamedInPlace ? link.path.replace(/[^/]+?(?=(?:\.html|\/)?$)/, () => slugOfFile(target)) : undefined;
}

export const jekyll: Flavor = {
  name: 'jekyll',
  markers: ['_config.yml', '_config.yaml'],
  publishes({ site, path }) {
    const { source, excluded } = configOf(site);
    return paths.isInside(source, path) && !excluded.some((each) => paths.isInside(each, path));
  },
  pageSyntax: () => ({
    dialect: 'kramdown',
    templates: 'liquid',
    generated: true,
    linkTags: {
      link: { argument: '', syntax: 'link' },
      post_url: { argument: '', syntax: 'post_url' },
      include_relative: { argument: '', syntax: 'include_relative', kind: 'include' },
    },
  }),
  addFacts(_, facts) {
    if (facts.calls) facts.unknownAnchors = true;
  },
  slugs: () => SLUGS,
  suppliesAnchor: (fragment, target, workspace) =>
    /^(?:fn(?:ref)?:|markdown-toc|section(?:-\d+)?$)/.test(fragment) ||
    isTemplatePart(target) ||
    configOf(target.site).isForeign ||
    ['_layouts', '_includes'].some((name) =>
      workspace.view(templateIds, paths.join(configOf(target.site).source, name)).has(fragment),
    ),
  resolve,
  spellPath,
  includes: { hint: /include_relative/ },
};
