import { paths, percentDecode, withoutIndex } from '@kblint/core';

/** This is what a file or folder went by before a change. */
export interface OldNames {
  path: string;
  /** These are its paths from the top of the repository, the site and the page folder, and its ids. */
  names: readonly string[];
  /** These have no slashes or `.html` at their ends. */
  urls: readonly string[];
  /** This is the site's domain, if that is known. */
  domain?: string;
  /** This is where the site's data files lie, in which a word alone may name a page. */
  siteRoot?: string;
  /** This is set where the file stays, and only these places in it are gone. */
  fragments?: ReadonlySet<string>;
}

/** This is a path or URL in some text. */
export interface Token {
  text: string;
  /** These are the folders that it may start from. */
  folders: readonly string[];
  /** It is all of a wiki link, or of a value in one of the site's data files. */
  isName: boolean;
  /** A variable may stand for its start. */
  followsVariable: boolean;
  /** It stands in a layout, which may pick pages by a part of their URLs. */
  isInLayout: boolean;
}

/** These are the files that there are after the change. */
export interface RemainingFiles {
  top: string;
  /** The repository has this name on its code host, if that is known. */
  repository?: string;
  isFile(path: string): boolean;
  /** Returns the paths of those with this name, whatever its extension. */
  namesakes(stem: string): readonly string[];
}

/** Takes the extension off a path. */
export const stemOf = (path: string): string => path.slice(0, path.length - paths.extension(`/${path}`).length);

/** Spells a URL for comparing: `/a/index.html`, `/a.html` and `/a/` all give `a`. */
export const urlKey = (url: string): string =>
  (url.endsWith('.html') ? withoutIndex(url.slice(0, -'.html'.length), ['index']) : url).replace(/^\/+|\/+$/g, '');

/** Returns the `a.org` of `https://www.a.org/b`. */
export const domainOf = (url: string): string | undefined => /^(?:[a-z+]+:)?\/\/(?:www\.)?([^/:]*)/i.exec(url)?.[1];

const endsIn = (path: string, end: string) => `/${path}`.endsWith(`/${end}`);

/** This takes the repository and the file from an address on a code host. */
const IN_REPOSITORY = /\/([^/]+)(?:\/-)?\/(?:blob|raw|tree|edit)\/[^/]+\/(.*)/;
const IN_RAW_REPOSITORY = /^[^/]*\/\/raw\.[^/]+\/[^/]+\/([^/]+)(?:\/refs\/heads)?\/[^/]+\/(.*)/;

/** Splits a token. `bare` has neither dots nor slashes at its ends. */
function partsOf(token: Token) {
  const text = percentDecode(token.text);
  // The path follows a host, as `https://a.org`, or the mark of an alias, as `@`.
  const path = text.replace(/^(?:[a-z+]+:)?\/\/[^/]*|^[+@~-]+/i, '');
  const bare = path.replace(/^(?:\.{0,3}\/)+|\/+$/g, '');
  return { text, path, bare, domain: domainOf(text), extension: paths.extension(`/${bare}`) };
}

/** Tells whether a token is likely to mean the old file. It may err on the side of yes. */
export function refersTo(token: Token, old: OldNames, remaining: RemainingFiles): boolean {
  const { top, repository, isFile, namesakes } = remaining;
  const { text, path, bare, domain, extension } = partsOf(token);
  const fromTop = paths.relative(top, old.path);
  const others = namesakes(stemOf(paths.basename(bare))).filter((each) => each !== fromTop);
  const isWord = !bare.includes('/') && !extension;
  if (isWord && bare === path) {
    const isStem =
      bare === stemOf(paths.basename(old.path)) &&
      (others.length === 0 || token.folders.includes(paths.dirname(old.path)));
    return token.isName && (isStem || [...old.names, ...old.urls].includes(bare));
  }

  const isOld = (each: string) => each === old.path || each === stemOf(old.path);
  const starts = domain ? [] : path.startsWith('/') ? [top] : [...token.folders, top];
  const place = starts
    .map((folder) => paths.join(folder, path.replace(/^\//, '')))
    .find((each) => isOld(each) || isFile(each));
  if (place) return isOld(place);
  const [, itsRepository, itsFile] = IN_REPOSITORY.exec(text) ?? IN_RAW_REPOSITORY.exec(text) ?? [];
  const isOwnRepository = itsRepository?.toLowerCase() === (repository ?? itsRepository)?.toLowerCase();
  if (itsFile?.replace(/\/$/, '') === fromTop) return isOwnRepository;

  const isAnother = (name: string) => others.some((other) => other.length > name.length && endsIn(bare, other));
  // The site may be served under another name too, which then holds that of its repository.
  const hasOwnName = repository !== undefined && text.toLowerCase().split(/[./]/).includes(repository.toLowerCase());
  const isOwn = domain === undefined || domain === 'localhost' || domain === old.domain || hasOwnName;
  if (!isOwn && old.domain !== undefined) return false;
  // One word at the end of a longer path is too little to go by, and so is any end of an address that may be another site's.
  const fits = (written: string, name: string) =>
    written === name
      ? !isAnother(name)
      : isOwn && endsIn(written, name) && (name.includes('/') ? !isAnother(name) : extension === '.html');
  const asUrl = urlKey(bare.replace(/\.mdx?$/, ''));
  if (old.urls.some((url) => fits(asUrl, url))) return true;
  // A web address without an extension is a URL, and no path or id.
  if (!isWord && (!domain || extension) && old.names.some((name) => fits(bare, name))) return true;
  if (domain) return false;

  // Some variable or alias stands for the start of the path.
  const hasName = extension !== '' && paths.basename(bare) === paths.basename(old.path);
  if (hasName && others.every((other) => paths.extension(`/${other}`) !== extension)) return true;
  const isUrl = path.startsWith('/') && (extension === '' || extension === '.html');
  if (isUrl && token.isInLayout && path.endsWith('/') && endsIn(fromTop, bare)) return true;
  if (isUrl ? old.urls.length === 0 || !token.followsVariable : isWord && !path.startsWith('.')) return false;
  const isEndOf = (each: string) => endsIn(each, bare) || endsIn(stemOf(each), urlKey(bare));
  return isEndOf(fromTop) && !others.some(isEndOf);
}
