import {
  createNode,
  DataError,
  type Document,
  DocumentError,
  defineLanguage,
  type FileContext,
  type Link,
  paths,
  percentDecode,
  type Resolution,
  type Site,
  Source,
  unchecked,
  type Workspace,
} from '@kblint/core';
import { readSettings } from '@kblint/data';
import { anchorsOf, createLink, isLocal, type LinkDraft, readRst, urlTarget } from '@kblint/markdown';
import type { NavigationFile, TextLinks } from '../description.ts';
import type { Origin } from '../site/described-site.ts';
import { DescribedSite, describedSiteOf, siteView } from '../site/described-site.ts';
import { findAnchor } from './anchors.ts';
import { missing } from './files.ts';
import { judge } from './judge.ts';
import { spell } from './speller.ts';

// The config and sidebar files of a site are documents that hold nothing but links. Sphinx's `.rst` pages have anchors too.

/** A link's `data` holds this. */
interface Context {
  folder?: string;
  prefix?: string;
  /** It is a key without quotes, and so can only be a word. */
  isBare?: boolean;
  /** It stands in double quotes, so that a name need not be plain. */
  isQuoted?: boolean;
  /** It may name a place in a page, whatever the file's other entries may. */
  takesFragment?: boolean;
}

/** A document's `data` holds this. */
interface Contents {
  links: LinkDraft[];
  names: Parameters<typeof anchorsOf>[0];
}

/** A parse finds a file's description here, by the site and then by the path. `navigationOf` fills it in. */
const readers = new WeakMap<Site, Map<string, NavigationFile>>();

const listed = siteView((workspace, site: DescribedSite) => {
  const files = site.files(workspace);
  const all = site.fault
    ? [{ path: files.relative(site.fault.path), entries: () => [] }]
    : site.description.navigation?.(files);
  const present = all?.filter(({ path }) => files.kind(path) === 'file') ?? [];
  const byPath = new Map(present.map((file) => [files.absolute(file.path), file]));
  readers.set(site, byPath);
  return [...byPath.keys()];
});

/** Returns the files that hold a site's navigation. A config that cannot be read is among them, so that it gets its report. */
export const navigationOf = (site: Site, workspace: Workspace): readonly string[] =>
  site instanceof DescribedSite ? listed(workspace, site) : [];

function foundIn(text: string, { pattern, syntax, prefix, isReference }: TextLinks): LinkDraft[] {
  return Array.from(text.matchAll(new RegExp(pattern, 'dg'))).flatMap(({ groups, indices }) => {
    const { path = '', fragment } = groups ?? {};
    const [[pathStart = 0, pathEnd = 0] = [], [fragmentStart, fragmentEnd] = []] = [
      indices?.groups?.path,
      indices?.groups?.fragment,
    ];
    const data: Context = { prefix, isQuoted: true, takesFragment: fragment !== undefined || prefix === undefined };
    const target = {
      path: syntax === 'inline' ? percentDecode(path) : path,
      fragment,
      pathStart,
      pathEnd,
      fragmentStart,
      fragmentEnd,
    };
    return isLocal(path) ? { kind: 'link', syntax, ...target, optional: isReference, data } : [];
  });
}

function draftsIn(text: string, { site, path }: FileContext): LinkDraft[] {
  const { entries, textLinks = [], folder } = readers.get(site)?.get(path) ?? {};
  const inData = (entries?.(readSettings(path, text)) ?? []).flatMap<LinkDraft>(
    ({ at, syntax, prefix, isKey, skip = 0, ...entry }) => {
      const [range, written] = isKey ? [at.keyRange, at.key] : [at.range, at.text];
      if (!range || written === undefined || text.slice(range.start, range.end) !== written) return [];
      const value = written.slice(skip);
      const data: Context = {
        folder: entry.folder ?? folder,
        prefix,
        isBare: isKey && !/["']/.test(text.charAt(range.end)),
        isQuoted: text.charAt(range.end) === '"',
        takesFragment: entry.isReference,
      };
      const target = urlTarget(value, value, range.start + skip);
      return isLocal(value) ? { kind: 'link', syntax, ...target, optional: entry.isReference, data } : [];
    },
  );
  return inData.concat(textLinks.flatMap((each) => foundIn(text, each)));
}

function parse(text: string, file: FileContext) {
  try {
    const isRst = readers.get(file.site)?.get(file.path)?.isRst;
    const data: Contents = isRst ? readRst(text) : { links: draftsIn(text, file), names: [] };
    return { root: createNode('root', 0, text.length, {}), data };
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    const start = new Source(text).lineStarts[error.line - 1] ?? 0;
    const effect = describedSiteOf(file)?.fault ? "the site's links" : 'its entries';
    const message = `This ${file.site.flavor} config cannot be read: ${error.message}. Mend it; until then ${effect} are not checked`;
    throw new DocumentError('parse-error', message, { start, end: start });
  }
}

const linksIn = (document: Document): Link[] =>
  [...new Map((document.data as Contents).links.map((draft) => [draft.pathStart, draft])).values()]
    .sort((a, b) => a.pathStart - b.pathStart)
    .map((draft) => createLink(document, { start: draft.pathStart, end: draft.fragmentEnd ?? draft.pathEnd }, draft));

/** Returns the entry as the host completes it, and where it starts from. */
function entryOf(link: Link, from: FileContext, workspace: Workspace): [Link, Origin | undefined, prefix: string] {
  const { folder, prefix = '' } = (link.data ?? {}) as Context;
  const site = describedSiteOf(from);
  const named = site?.sections.find((each) => each.folder === folder);
  const section = named ?? site?.sectionOf(from.path) ?? site?.sections[0];
  const path = (prefix + link.path).replace(/\/{2,}/g, '/');
  return [{ ...link, path }, site && section && { workspace, site, section, path: from.path }, prefix];
}

function resolveEntry(entry: Link, from: FileContext, origin: Origin): Resolution {
  return origin.site.description.resolver?.resolve(entry, from, origin.workspace) ?? judge(entry, origin);
}

function spellEntry(entry: Link, from: FileContext, target: string, origin: Origin): string | undefined {
  const { workspace, site } = origin;
  const current = workspace.kind(target) ? undefined : resolveEntry(entry, from, origin);
  const former = current && 'path' in current ? current.path : target;
  const own = site.description.resolver;
  const path = own ? own.spellPath(entry, from, target, workspace, former) : spell(entry, target, origin, former);
  return entry.syntax === 'inline' ? path?.replaceAll(' ', '%20') : path;
}

export const navigation = defineLanguage({
  name: 'navigation',
  extensions: [],
  parse,
  facts: (document) => ({
    links: linksIn(document),
    anchors: anchorsOf((document.data as Contents).names).map((anchor) => ({ ...anchor, ...document.place(anchor) })),
  }),
  links: {
    findAnchor,
    resolve(link, from, workspace) {
      const [entry, origin] = entryOf(link, from, workspace);
      const resolution = origin && entry.path ? resolveEntry(entry, from, origin) : unchecked('it names no page');
      const isUrl = link.syntax === 'site-url' || /^\/|(?:\/|\.html)$/.test(link.path);
      const { takesFragment } = (link.data ?? {}) as Context;
      const isPart = link.fragment && !isUrl && !takesFragment && readers.get(from.site)?.get(from.path)?.wholePages;
      return isPart && resolution.status === 'found'
        ? missing(resolution.path, link, 'an entry of the navigation names a whole page')
        : resolution;
    },
    spellPath(link, from, target, workspace) {
      const [entry, origin, prefix] = entryOf(link, from, workspace);
      const { isBare, isQuoted } = (link.data ?? {}) as Context;
      const path = origin && spellEntry(entry, from, target, origin);
      const start = link.path.startsWith('/') ? prefix.replace(/\/$/, '') : prefix;
      // These would need quotes or escapes, which differ from one kind of file to the next.
      const unfit = isQuoted ? /["\\\n#]/ : /["'`\\\n#]|: |\$\{|^[^\p{L}\w./]/u;
      const isPlain = path?.startsWith(start) && !unfit.test(paths.join('/', path).slice(1));
      const name = isPlain ? path?.slice(start.length) : undefined;
      return name && isBare && /\W/.test(name) ? `'${name}'` : name;
    },
    spellFragment: (link, anchor, from) =>
      describedSiteOf(from)?.description.resolver?.spellFragment?.(link, anchor).replace(/["\\]/g, ' ') ?? anchor.id,
  },
});
