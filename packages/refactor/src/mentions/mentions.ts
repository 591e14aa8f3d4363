import { type Anchor, appendTo, compareText, paths, percentDecode, type Range, RangeSet, Source } from '@kblint/core';
import { beforeMoves, IgnoreFiles } from '@kblint/files';
import { isMarkdown } from '@kblint/markdown';
import type { Project } from '@kblint/project';
import type { Draft } from '../plan/draft.ts';
import type { Mention } from '../plan/plan.ts';
import type { Preview } from '../plan/preview.ts';
import { publishingAt } from '../site/pages.ts';
import type { Relocated } from '../site/relocations.ts';
import { domainOf, type OldNames, type RemainingFiles, refersTo, stemOf, urlKey } from './old-names.ts';
import { LONGEST_TOKEN, TokenFinder } from './token-finder.ts';

// This file finds what still names a file, a URL or a heading that a change does away with.

async function namesOf(
  { project }: Draft,
  top: string,
  { from: path, host, url }: Omit<Relocated, 'to'>,
): Promise<OldNames> {
  const { publishing, page = path } = host ?? {};
  const siteRoot = (await project.setUp(page))?.context.site.root;
  const fromRoots = [top, siteRoot ?? top]
    .filter((root) => paths.isInside(root, path))
    .map((root) => paths.relative(root, path));
  const stems = project.workspace.isDocument(path) ? fromRoots.map(stemOf) : [];
  // What only a build knows is left off the start.
  const known = url?.replace(/^.*\*[^/]*/, '');
  const urls = known ? [known, paths.join(publishing?.base ?? '/', known.slice(1))].map(urlKey) : [];
  return {
    path,
    names: [...new Set([...fromRoots, ...stems, ...(publishing?.namesOf(path) ?? [])])],
    urls: urls[0] ? [...new Set(urls)] : [],
    domain: domainOf(publishing?.address ?? ''),
    siteRoot,
  };
}

async function oldNames(preview: Preview, top: string, relocated: readonly Relocated[]): Promise<OldNames[]> {
  const { draft } = preview;
  const { project } = draft;
  const all: OldNames[] = [];
  for (const each of relocated) {
    const { host, from, to, url } = each;
    const after = host && (await publishingAt(preview.project, draft.pathOf(host.page)));
    const old = await namesOf(draft, top, {
      from,
      host,
      url: after?.urlOf(to) === url && from !== to ? undefined : url,
    });
    // A page may keep its id.
    const kept = new Set(draft.removed.has(from) ? [] : after?.namesOf(to));
    all.push({ ...old, names: old.names.filter((name) => !kept.has(name)) });
  }
  for (const { from } of draft.moves)
    if (project.workspace.kind(from) === 'folder') all.push(await namesOf(draft, top, { from }));
  for (const [path, { opened }] of draft.files) {
    const now = await preview.project.workspace.settle(() => preview.project.workspace.file(path));
    const ids = new Set(now?.facts.anchors.map(({ id }) => id));
    // What the page includes again is still on it.
    const isGone = ({ id, start }: Anchor) =>
      !ids.has(id) && !draft.included.has(draft.positionAfter({ path, offset: start })?.path ?? '');
    const gone = opened?.document.path === path ? opened.document.facts.anchors.filter(isGone) : [];
    if (gone.length === 0) continue;
    const publishing = await publishingAt(project, path);
    const host = publishing && { publishing, page: path };
    const old = await namesOf(draft, top, { from: path, host, url: publishing?.urlOf(path) });
    all.push({ ...old, fragments: new Set(gone.map(({ id }) => id)) });
  }
  return all;
}

/** Returns the files below a folder that git would keep. What only kblint ignores may name a page all the same. */
function filesIn({ tree }: Project, top: string): string[] {
  const filesOf = (folder: string) => (tree.list(folder)?.has('.gitignore') ? [paths.join(folder, '.gitignore')] : []);
  const ignored = new IgnoreFiles(tree, { filesOf });
  const isKept = (path: string, isFolder: boolean) => !tree.isLink(path) && !ignored.match(path, isFolder);
  const isEntered = (folder: string) => isKept(folder, true);
  return Array.from(tree.folders(top, isEntered, () => true)).flatMap((folder) =>
    [...(tree.list(folder) ?? [])]
      .flatMap(([name, kind]) => (kind === 'file' ? paths.join(folder, name) : []))
      .filter((path) => isKept(path, false)),
  );
}

const BINARY_FILE =
  /\.(?:a?png|jpe?g|gif|webp|avif|ico|pdf|mp[34]|webm|mov|wav|ogg|zip|gz|jar|woff2?|[ot]tf|eot|wasm)$/i;
const DATA_FILE = /\.(?:ya?ml|toml|jsonc?|[cm]?[jt]sx?|base|canvas)$|\/\.pages$/;
const LAYOUT_FILE = /\/_?(?:layouts|includes|templates|overrides)\//;
const TOOLING_FILE = /\/(?:package(?:-lock)?\.json|pnpm-lock\.yaml|\.github\/.*)$/;

/** Returns the links in a file that lead somewhere. */
function workingLinks({ workspace }: Project, path: string): Promise<RangeSet> {
  return workspace.settle(() => {
    const file = workspace.isLoaded(path) ? workspace.file(path) : undefined;
    const links = file?.facts.links.filter((link) => workspace.resolve(link, file).status === 'found') ?? [];
    return new RangeSet(links.map(({ pathStart, pathEnd }) => ({ start: pathStart, end: pathEnd })));
  });
}

/** This matches `"img/a.png"` within its quotes, and `../a.png` anywhere. */
const RELATIVE_PATH = /(?<=["'])[\w.][\w./-]*\.\w+(?=["'])|(?<![\w./-])\.\.?\/[\w./-]+\.\w+/g;

/** Returns the paths, such as a shortcode's arguments, that named a file from their old folder, and no longer do. */
function outdatedPathsIn(draft: Draft, path: string, text: string, { isFile }: RemainingFiles): Range[] {
  if (!draft.files.has(path) && beforeMoves(draft.moves, path) === path) return [];
  return Array.from(text.matchAll(RELATIVE_PATH)).flatMap(({ 0: written, index: start }) => {
    const origin = draft.originOf({ path, offset: start }).position?.path ?? path;
    const [was, is] = [origin, path].map((each) => paths.join(paths.dirname(each), written)) as [string, string];
    return was !== is && isFile(draft.pathOf(was)) && !isFile(is) ? { start, end: start + written.length } : [];
  });
}

const FRAGMENT = /^#([\p{L}\p{N}_%-]+)/u;

/** Tells whether a token is all of a value and no key, as in `"page": "a"`, `page: a` or `- a`. */
const isWholeValue = (before: string, after: string) =>
  /["'`]$/.test(before)
    ? /^(?:#|["'`](?!\s*:))/.test(after)
    : /(?:^|\n) *(?:- |[\w ]+: )+$/.test(before) && /^ *(?:\n|$)/.test(after);

async function mentionsIn(
  { draft, project }: Preview,
  path: string,
  finder: TokenFinder,
  remaining: RemainingFiles,
): Promise<Mention[]> {
  const source = new Source(project.tree.readText(path) ?? '');
  const { text } = source;
  const former = beforeMoves(draft.moves, path);
  const isDocument = project.workspace.isDocument(path);
  // A page's URL may lie one folder deeper than its file.
  const folders = [paths.dirname(path), paths.dirname(former), ...(isDocument ? [stemOf(former)] : [])];
  const named = Array.from(finder.in(text)).filter(({ start, end, candidates }) => {
    const [before, after] = [text.slice(Math.max(0, start - 20), start), text.slice(end, end + LONGEST_TOKEN)];
    const isWiki = isMarkdown(path) && before.endsWith('[[') && /^[\]|#]/.test(after);
    const fragment = percentDecode(FRAGMENT.exec(after)?.[1] ?? '');
    return candidates.some((old) => {
      const isData =
        DATA_FILE.test(path) && !TOOLING_FILE.test(path) && paths.isInside(old.siteRoot ?? remaining.top, path);
      const token = {
        text: text.slice(start, end),
        folders,
        isName: isWiki || (isData && isWholeValue(before, after)),
        followsVariable: /[})]$/.test(before),
        isInLayout: !isDocument && LAYOUT_FILE.test(path.slice(remaining.top.length)),
      };
      return old.fragments?.has(fragment) !== false && refersTo(token, old, remaining);
    });
  });
  const outdated = isDocument ? outdatedPathsIn(draft, path, text, remaining) : [];
  const found = new RangeSet([...named, ...outdated]).ranges;
  const working = found.length > 0 ? await workingLinks(project, path) : undefined;
  return found.flatMap((range) => {
    // A redirect that was just written has to name the old URL.
    if (working?.overlaps(range) || !draft.originOf({ path, offset: range.start }).position) return [];
    const { line, column } = source.place(range);
    const [fragment = ''] = FRAGMENT.exec(text.slice(range.end, range.end + LONGEST_TOKEN)) ?? [];
    return { path: project.relative(path), line, column, text: text.slice(range.start, range.end) + fragment };
  });
}

/** Searches all text files of the repository, as they will be. */
export async function findMentions(preview: Preview, relocated: readonly Relocated[]): Promise<Mention[]> {
  const { draft, project } = preview;
  const repository = project.repositoryOf(draft.root);
  const top = [repository, draft.root, project.cwd].find((each) => each && project.tree.reaches(each)) ?? draft.root;
  const all = await oldNames(preview, top, relocated);
  if (all.length === 0 && draft.files.size < 2) return [];
  const files = filesIn(project, top);
  const byStem = new Map<string, string[]>();
  for (const path of files) appendTo(byStem, stemOf(paths.basename(path)), paths.relative(top, path));
  const remaining: RemainingFiles = {
    top,
    repository: project.tree.checkouts.around(top)?.originName,
    isFile: (path) => paths.isInside(top, path) && project.workspace.kind(path) === 'file',
    namesakes: (stem) => byStem.get(stem) ?? [],
  };
  const finder = new TokenFinder(all);
  const mentions: Mention[] = [];
  for (const path of (all.length > 0 ? files : [...draft.files.keys()]).sort(compareText)) {
    if (!BINARY_FILE.test(path)) mentions.push(...(await mentionsIn(preview, path, finder, remaining)));
  }
  return mentions;
}
