import type { Slugs } from '@kblint/core';
import { type FileContext, type Link, paths, type Resolution, UNKNOWN, type Workspace } from '@kblint/core';
import { githubSlug } from '../facts/slugs.ts';
import { findEntry, findFile, isMarkdown } from '../links/files.ts';
import { foldName, isDotted } from '../links/names.ts';
import { spellLike } from '../links/spelling.ts';
import { belowBase, followUrl, missingUnlessBuilt, spellUrl, templateIds } from '../links/urls.ts';
import type { Flavor } from './flavor.ts';
import {
  CONFIG_FILES,
  configOf,
  contentRootOf,
  filesByUrl,
  isPage,
  logicalPath,
  pagesByRef,
  urlKey,
  urlsOf,
  valuesOf,
} from './hugo-site.ts';
import { perSite } from './site.ts';

const slugOf = (text: string) => githubSlug(text.trim()).replace(/\p{M}/gu, '');

/** Older versions make the slug from the source, and a setting drops accents. */
const SLUGS: Slugs = {
  slug: (title) => githubSlug(title.trim()),
  aliases: (title, source) => [
    slugOf(title),
    slugOf(source),
    slugOf(title.normalize('NFD')),
    slugOf(title.replace(/-{2,}/g, '')),
  ],
  repeatSeparator: '-',
};

const REF = { argument: ['', 'path'], syntax: 'ref', unless: ['lang', 'outputFormat'] };

const languageOf = (path: string) => /\.([a-z]{2}(?:-\w+)?)\.\w+$/i.exec(path)?.[1];

/** Of the translations of one page, the one in the language of the page that links to it. */
function open(pages: readonly string[], link: Link, from: FileContext, workspace: Workspace): Resolution {
  const page = pages.find((each) => languageOf(each) === languageOf(from.path));
  return page || pages.length === 1
    ? workspace.resolveAnchor(page ?? (pages[0] as string), link)
    : { status: 'found', path: pages[0] as string };
}

/** The pages that a path names when it is read as `ref` reads it: from the page's folder, then from the content root. */
function pagesAt(written: string, from: FileContext, content: string, workspace: Workspace): string[] | undefined {
  const folder = `/${paths.relative(content, paths.dirname(from.path))}`;
  const bases = written.startsWith('/')
    ? ['/']
    : [folder, paths.dirname(folder), '/'].filter((_, index) => index !== 1 || /\/index\.[^/]+$/.test(from.path));
  const keys = bases.map((base) => foldName(paths.join(base, written)));
  const pages = workspace.view(pagesByRef, content);
  return keys.map((key) => pages.get(logicalPath(key) || '/')).find(Boolean);
}

function resolveRef(link: Link, from: FileContext, workspace: Workspace): Resolution {
  const content = contentRootOf(from, workspace);
  const pages = pagesAt(link.path, from, content, workspace);
  if (pages) return open(pages, link, from, workspace);
  const path = paths.join(link.path.startsWith('/') ? content : paths.dirname(from.path), link.path);
  const section = [path, paths.join(content, link.path)]
    .map(logicalPath)
    .find((each) => workspace.kind(each) === 'folder');
  if (section) return { status: 'found', path: section };
  const named = link.path.includes('/')
    ? undefined
    : workspace.view(pagesByRef, content).get(foldName(logicalPath(link.path)));
  if (named?.[0]) {
    const isOnePage = named.every((page) => logicalPath(page) === logicalPath(named[0] as string));
    return isOnePage ? open(named, link, from, workspace) : { status: 'ambiguous', path: named[0], candidates: named };
  }
  const isElsewhere = configOf(workspace, from.site).mountsContent || /^\/?(?:tags|categories)\b/.test(link.path);
  return isElsewhere ? UNKNOWN : missingUnlessBuilt(workspace, path, link);
}

const GENERATED = /^\/(?:tags|categories)(?:\/|$)|\/page\/\d+$|\/(?:index\.\w+|sitemap\.xml|robots\.txt|404)$/;
const sectionOf = (url: string) => url.split('/')[1] ?? '';

function resolveUrl(link: Link, from: FileContext, workspace: Workspace): Resolution {
  const { base, staticFolders, movedSections, isOpen, mountsContent, hasUglyUrls, hasLinkHook } = configOf(
    workspace,
    from.site,
  );
  const content = contentRootOf(from, workspace);
  const isRooted = link.path.startsWith('/');
  const beside = paths.join(isRooted ? content : paths.dirname(from.path), link.path);
  const [pageUrl] = urlsOf(workspace, content, from.path);
  const followed = followUrl(hasUglyUrls && !/\/_index\./.test(from.path) ? pageUrl.slice(0, -1) : pageUrl, link.path);
  const url = followed && ((isRooted && belowBase(followed, base)) || followed);
  const served = url ? workspace.view(filesByUrl, content).get(urlKey(url)) : undefined;
  if (served) return open(served, link, from, workspace);
  const assets = staticFolders.flatMap((folder) =>
    [url ?? '', `${url}/index.html`, link.path].map((each) => paths.join(folder, each)),
  );
  const file = findFile(workspace, from.site.root, ...assets, beside);
  if (file) return workspace.resolveAnchor(file, link);
  // A render hook, which any theme may have, reads a link as `ref` does.
  const mayBeHooked = isMarkdown(link.path) || isOpen || hasLinkHook;
  const pages = mayBeHooked ? pagesAt(link.path, from, content, workspace) : undefined;
  if (pages) return open(pages, link, from, workspace);
  if (mountsContent) return UNKNOWN;
  if (isMarkdown(link.path)) return missingUnlessBuilt(workspace, beside, link);
  if (!url || GENERATED.test(urlKey(url))) return UNKNOWN;
  const expected = paths.join(content, url);
  const folder = findEntry(workspace, content, expected);
  if (folder) return { status: 'found', path: folder };
  const isMoved =
    movedSections.has(sectionOf(url)) || (!isRooted && movedSections.has(sectionOf(pageUrl))) || movedSections.has('/');
  const isOwnSection = workspace.kind(paths.join(content, sectionOf(url))) === 'folder';
  if (isMoved || (isOpen && !isOwnSection)) return UNKNOWN;
  const isAsset = paths.extension(url) !== '' && !isPage(url);
  return missingUnlessBuilt(
    workspace,
    !isAsset ? `${expected}.md` : isRooted ? paths.join(staticFolders[0] as string, url) : beside,
    link,
  );
}

function spellPath(
  link: Link,
  from: FileContext,
  target: string,
  workspace: Workspace,
  origin: string,
): string | undefined {
  const { base, staticFolders } = configOf(workspace, from.site);
  const content = contentRootOf(from, workspace);
  const assets = staticFolders.find((folder) => paths.isInside(folder, target));
  if (assets)
    return spellUrl({ ...link, path: link.path.replace(/^\/?/, '/') }, '/', `/${paths.relative(assets, target)}`, base);
  if (!paths.isInside(content, target)) return undefined;
  const folder = paths.dirname(from.path);
  if (link.syntax === 'ref' || isMarkdown(link.path)) {
    const path = isMarkdown(link.path) ? target : logicalPath(target);
    const name = paths.basename(logicalPath(target));
    const namesakes = workspace.view(pagesByRef, content).get(foldName(name)) ?? [];
    const isByName =
      link.syntax === 'ref' &&
      !link.path.includes('/') &&
      namesakes.every((page) => page === target || page === origin);
    if (isByName && !/\/_?index\.[^/]+$/.test(path)) return paths.basename(path);
    const isNear = link.syntax !== 'ref' || isDotted(link.path) || paths.isInside(folder, target);
    return spellLike(isNear ? link : { ...link, path: '/' }, folder, content, path);
  }
  const url = isPage(target) ? urlsOf(workspace, content, target, origin)[0] : `/${paths.relative(content, target)}`;
  return spellUrl(link, urlsOf(workspace, content, from.path)[0], url, base);
}

const declaredFolders = perSite(({ root, markerText }) =>
  valuesOf('contentDir', markerText).map((name) => paths.join(root, name)),
);

export const hugo: Flavor = {
  name: 'hugo',
  // Other tools have a `config.toml` too, so an older site is known by its other folders.
  markers: [...CONFIG_FILES, 'archetypes/default.md', 'layouts/_default', 'layouts/shortcodes', '.hugo_build.lock'],
  publishes: ({ site, path }) =>
    !site.marker ||
    paths.relative(site.root, path).startsWith('content') ||
    declaredFolders(site).some((folder) => paths.isInside(folder, path)),
  pageSyntax: ({ site }) => ({
    dialect: 'goldmark',
    templates: 'go',
    generated: true,
    extensions: ['callouts', /passthrough/.test(site.markerText ?? '') ? 'math' : ''],
    linkTags: { ref: REF, relref: REF },
  }),
  addFacts(_, facts) {
    if (
      facts.calls?.some(
        ({ name }) =>
          !/^(?:figure|highlight|youtube|vimeo|instagram|tweet|x|gist|param|qr|details|comment)$/.test(name),
      )
    )
      facts.unknownAnchors = true;
  },
  slugs: () => SLUGS,
  suppliesAnchor: (fragment, { site }, workspace) =>
    /^fn(?:ref\d*)?:/.test(fragment) ||
    ['layouts', 'themes'].some((name) => workspace.view(templateIds, paths.join(site.root, name)).has(fragment)),
  resolve: (link, from, workspace) => (link.syntax === 'ref' ? resolveRef : resolveUrl)(link, from, workspace),
  spellPath,
};
