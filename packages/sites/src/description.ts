import type { Anchor, FileContext, Link, LinkPattern, PageSyntax, Resolution, Slugs, Workspace } from '@kblint/core';
import type { Setting } from '@kblint/data';

// These types describe a site as data. Every path is relative to the site's root, and every URL starts at its top.
// `Syntax` is the names that the site's links may have as their `syntax`, and `Extension` those of added syntax.

/** A host reads a site through this. None of the files is ever run. */
export interface SiteFiles {
  kind(path: string): 'file' | 'folder' | undefined;
  /** Returns the names in a folder. */
  list(folder: string): string[];
  /** Returns the paths of all files below a folder, without hidden folders and `node_modules`. */
  under(folder: string): string[];
  /** Returns a file's text, which is empty if there is no such file. */
  text(path: string): string;
  /** Parses YAML, TOML, JSON, or the literals of JavaScript, Python or the scripts in an HTML page. */
  settings(path: string): Setting;
  page(path: string): Page;
  /** Runs `compute` once for a key, until a file that it read changes. Pass the same function each time. */
  once<Value>(compute: (files: SiteFiles, key: string) => Value, key?: string): Value;
}

/** A host gets this to describe a site. */
export interface SiteSource extends SiteFiles {
  /** This marker was found. Without one, the config has named the host. */
  marker?: string;
  /** This is the name of the root folder. */
  name: string;
  /** Some settings that the host has asked for could not be parsed, and so seem empty. */
  readonly isUnreadable: boolean;
}

export interface Page {
  path: string;
  /** These start from its page folder, with and without the extension. */
  name: string;
  stem: string;
  readonly text: string;
  /** Returns a key of its front matter. */
  setting(key: string): Setting;
  files: SiteFiles;
}

/**
 * `loose` compares letters and digits only. So does `own`, which is for a slug function of the site's own, and leaves a
 * fragment that fits a heading unchecked. With `none`, a heading has only an id that is written out.
 */
export type IdStyle = 'github' | 'loose' | 'own' | 'none' | Slugs;

export type SyntaxDescription<Extension = string> = Omit<PageSyntax, 'ids' | 'extensions'> & {
  ids?: IdStyle;
  /** Entries that are not strings are dropped, so that one can write `hasMath && 'math'`. */
  extensions?: readonly (Extension | false | undefined)[];
};

export interface PageFolder<Extension = string> {
  folder: string;
  /** The folder is served here. Without a URL, it holds templates or parts of pages. */
  url?: string;
  /** The files whose names match become pages, and get their URLs from `route`. By default, those in Markdown do. */
  files?: RegExp;
  /** Tells whether a name is no part of the site. Such a page is read as GitHub shows it, but a copy is still served. */
  excludes?(name: string): boolean;
  /**
   * Returns a page's URL below `url`, then any aliases; or nothing for a file that is only a part of other pages. A `*`
   * stands for a segment that only a build knows, and `**` for any number. By default `a/b.md` is `a/b/`.
   */
  route?(page: Page): string | readonly string[] | undefined;
  /** Its other files are served too, unless this is false. */
  copies?: boolean;
  /** Each folder has a page, even without a file for it. A function gives its URL, if any, for a page within it. */
  listsFolders?: boolean | ((name: string, page: Page) => string | undefined);
  /** This folder stands in for missing files, as the original does for a translation. */
  fallback?: string;
  /** If this is false, a path that starts from a page's own folder does not reach the fallback. */
  lendsNeighbors?: boolean;
  /** Each locale is built apart, at the same URLs, so only its own pages reach it. */
  locale?: string;
  /** Nothing says for certain that the build uses the fallback. */
  guessesFallback?: boolean;
  /** This differs from the site's syntax. */
  syntax?: Partial<SyntaxDescription<Extension>>;
}

/** This folder or file is served as it is. */
export interface AssetFolder {
  folder: string;
  url?: string;
}

interface LookupBase<Syntax> {
  /** It is for links of these syntaxes. By default they are `inline`, `definition` and `html`. */
  for?: readonly Syntax[];
  /** A pattern is tried on the link's path. */
  when?: RegExp | ((link: Link, from: Page) => boolean);
  /** The host cuts this ending from the link first. */
  drops?: RegExp;
  /**
   * Only this code, which is out of view, would read a link so, as `the theme's link hook` might. A link that needs it
   * is found if its form is the site's habit, and unchecked if not.
   */
  rewriter?: string;
  /** The build may skip this lookup, or try it first. A link that kblint respells works either way, if it did. */
  mayNotRun?: boolean;
  /** Says why a file that was found does not count. When a link is to be spelled anew, its path is empty. */
  refuses?(target: Page, link: Link, from: Page): string | undefined;
}

/** The link is the path of a source file. */
export interface FileLookup<Syntax = string> extends LookupBase<Syntax> {
  by: 'file';
  /**
   * The path starts here: by default at the page's folder, or with a leading slash at the top of its page folder.
   * `parent` is the folder above an index page's, and `namesake` is `a/b/` for the page `a/b.md`.
   */
  from?: 'page' | 'top' | 'parent' | 'namesake' | readonly string[];
  /** Returns the paths that a link may stand for, where folders are laid over each other. `from` then only spells it. */
  places?(written: string, from: Page): readonly string[];
  /** The link starts with this, such as `@site/`. */
  prefix?: string;
  /** These are tried after the path. By default, nothing is added. */
  endings?: readonly string[] | ((from: Page) => readonly string[]);
  ignoresCase?: boolean;
  /** A folder is a target too. */
  folders?: boolean;
  /** This finds the names of an included file's parts. Without it, their fragments are not checked. */
  parts?: RegExp;
}

/** The browser follows the link from the page's URL. */
export interface UrlLookup<Syntax = string> extends LookupBase<Syntax> {
  by: 'url';
  /** With `top`, a relative link starts at the top of the site. */
  from?: 'page' | 'top';
  /** This overrules the description's. With `always`, the host adds `base` even to a link that starts with it. */
  addsBase?: boolean | 'always';
  /** Returns the path that the host hands to the browser, once `drops` has cut it. By default, it stays as it is. */
  writes?(path: string): string;
}

/** The link is a name that some file of the page folder goes by. */
export interface NameLookup<Syntax = string> extends LookupBase<Syntax> {
  by: 'name';
  /** The names are those of this page folder. By default, it is the one that holds the link. */
  folder?: string;
  /** Returns a page's names. Links are written with the first. */
  names(page: Page): readonly string[];
  /** Names match when their keys are equal. */
  key?(name: string): string;
  /** The files that match have names. By default, the pages do. */
  files?: RegExp;
  /** A name is an id within its page too, and a link that is only a fragment may be one. */
  isLabel?: boolean;
}

export type Lookup<Syntax = string> = FileLookup<Syntax> | UrlLookup<Syntax> | NameLookup<Syntax>;

/** No file was found for this link. */
export interface Miss {
  link: Link;
  from: Page;
  /** The file was expected here. */
  path: string;
  /** It is empty if the file would have none. */
  url: string;
  /** It aims at the site's own files: at a folder that holds some, or at one of them with a slip or in a wrong form. */
  inOwnSection: boolean;
  files: SiteFiles;
}

/** A gap leaves unchecked the links to files that only a build makes. All its conditions must hold. */
export interface Gap {
  /** This is a clause in lower case. */
  reason: string;
  urls?: RegExp;
  when?(miss: Miss): boolean;
  /** Its links get one notice under this name, such as `links to "term"`. */
  form?: string;
  /** Its cause is a redirect, so it also excuses a link whose page a change has taken away. */
  isRedirect?: boolean;
}

/** This leaves unchecked the fragments for ids that only a build makes. */
export interface IdGap {
  reason: string;
  when(fragment: string, page: Page): boolean;
}

/** Pages may use these components, shortcodes and macros. */
export interface Components {
  /** Their sources lie here, each in a file or folder of its name. */
  folders?: readonly string[];
  /** These import prefixes stand for folders. */
  aliases?: Readonly<Record<string, string>>;
  /** These stock ones make no ids. */
  plain?: RegExp;
  /** These stock ones make ids from their attributes. */
  titled?: RegExp;
}

export interface NavigationEntry<Syntax = string> {
  /** This string of the file is the link. */
  at: Setting;
  /** The lookups know it by this. `site-url` is a URL from the top of the site. */
  syntax: Syntax;
  /** The host puts this in front of it. */
  prefix?: string;
  /** The link is the setting's key, and not its value. */
  isKey?: boolean;
  /** So many characters at its start are no part of the link. */
  skip?: number;
  /** It is about this page folder, and not the file's. */
  folder?: string;
  /** It lists no page, and only points to one, as a redirect does. It follows its page's text, and gets no report. */
  isReference?: boolean;
}

/** These links are found in a file's text. The pattern is global, and has the groups `path` and perhaps `fragment`. */
export interface TextLinks<Syntax = string> extends Pick<NavigationEntry<Syntax>, 'syntax' | 'prefix' | 'isReference'> {
  pattern: RegExp;
}

export interface NavigationFile<Syntax = string> {
  path: string;
  /** Its entries are about this page folder: by default the one that holds it, or else the first. */
  folder?: string;
  /** An entry that is no URL names a whole page, and never a place in one. */
  wholePages?: boolean;
  /** It orders the pages beside it, so one that moves away leaves it. */
  ownFolder?: boolean;
  /** It is a page in reStructuredText. Its toctrees and roles are links, and its labels and titles are anchors. */
  isRst?: boolean;
  entries?(settings: Setting): readonly NavigationEntry<Syntax>[];
  textLinks?: readonly TextLinks<Syntax>[];
  /** Returns the item that lists a new page after the entry `beside`, or nothing if that list is to stay as it is. */
  entryFor?(page: { link: string; title: string }, beside: Setting): unknown;
}

/** A page has moved. The names start from their page folders. */
export interface Relocation {
  from: { name: string; url: string };
  to: { name: string; path: string; url: string };
  files: SiteFiles;
}

/** For a redirect, `value` is added to a list, or under `key` to a mapping. */
export interface WrittenRedirect {
  /** By default, it goes into the front matter of the page that has moved. */
  file?: string;
  /** These keys lead to the list or mapping. */
  at: readonly string[];
  key?: string;
  /** A mapping has the old URL first. */
  value: unknown;
  /** This sentence says what else it takes. */
  needs?: string;
}

/** Refactorings need this to write for a host. No check reads it. */
export interface Authoring {
  /** A page must have a `title` in its front matter. */
  needsTitle?: boolean;
  /** Every page shows that title, whatever headings it has. */
  showsTitle?: boolean;
  /** A new page copies these keys of front matter from the page beside it. */
  shared?: readonly string[];
  /** Only an extracted page copies these, from its source. Any other new page gets today's `date`. */
  inherited?: readonly string[];
  /** These count where no other page shows them. By default, front matter is YAML and a name ends in `.md`. */
  format?: 'toml';
  extension?: string;
  /** Returns a new page's path from the folder of `beside`, where `{{slug}}` will not do. An extracted one has no `date`. */
  key?(beside: Page, date: string | undefined): string | undefined;
  /** Says how a page links to another, if no link of the site shows it. By default, it gives the file's path. */
  link?(from: Page): LinkPattern | undefined;
  /** Tells whether a link in a document is a part of the navigation. */
  isEntry?(link: Link, page: Page): boolean;
  /**
   * The host pairs a page with its translations by their paths: in `folders`, of which the first holds the originals, or
   * by a language in the name, as in `tea.de.md`. A page folder with a `fallback` needs no mention.
   */
  translations?: { folders?: readonly string[]; isLanguage?(ending: string): boolean };
  /** Returns how an old URL is kept alive, or a sentence that says what to add by hand. */
  redirect?(move: Relocation): WrittenRedirect | string;
}

/** `from` may hold `*` and `:name`, which `to` takes up as `:splat` and `:name`. */
export interface Redirect {
  from: string;
  to?: string;
}

/** These are the ways to find a place in one page. */
export interface AnchorLookup {
  byId(id: string): Resolution;
  /** Finds a heading by its exact text. */
  byTitle(title: string): Resolution | undefined;
  missing: Resolution;
}

/** A host that finds notes in a way of its own has this. Its paths are absolute. */
export interface OwnResolver {
  resolve(link: Link, from: FileContext, workspace: Workspace): Resolution;
  /** Returns the path, not yet escaped. `origin` is where the target is now, which differs when it is about to be moved. */
  spellPath(link: Link, from: FileContext, target: string, workspace: Workspace, origin: string): string | undefined;
  /** Returns what links may call a file, besides its name. Without this, finding the links to a file parses all. */
  namesOf?(path: string, workspace: Workspace): readonly string[];
  /** By default, a fragment is an id. */
  findAnchor?(fragment: string, page: AnchorLookup, link: Link, target: FileContext, workspace: Workspace): Resolution;
  /** Returns the fragment, not yet escaped. By default, it is the anchor's id. */
  spellFragment?(link: Link, anchor: Anchor): string;
}

export interface SiteDescription<Syntax = string, Extension = string> {
  /** `generated` is true unless it says otherwise. */
  syntax: SyntaxDescription<Extension>;
  /** The deepest one that holds a file owns it. */
  pages: readonly PageFolder<Extension>[];
  assets?: readonly (string | AssetFolder)[];
  /** The site is published here, as at `https://tea.org/docs/`. If this has no path, `base` is that. */
  address?: string;
  /** The site is served at this path, or whole address. */
  base?: string;
  /** The host puts `base` in front of a link that starts with a slash, unless it is there already. */
  addsBase?: boolean;
  /** They are tried in order, and a link that none is for is unchecked. By default, a link is a URL. */
  lookups?: readonly Lookup<Syntax>[];
  /**
   * Routes tell what the build writes, so a link must end as its route does: `a.html` does not reach `a/`, nor does `a/`
   * reach `a.html`. A bare `a` reaches both, and a bare route is like `a/`. By default, any ending will do.
   */
  exactUrls?: boolean;
  /** URLs match when their keys are equal. Their endings are no part of that. */
  urlKey?(url: string): string;
  /** With `either`, the server decides whether a page's URL ends in a slash. With `exact`, a bare route is like `a.html`. */
  trailingSlash?: 'either' | 'exact';
  /** Returns the language in the name of a translation that shares its original's URL. A link stays in its page's. */
  languageOf?(path: string): string | undefined;
  redirects?(files: SiteFiles): readonly Redirect[];
  navigation?(files: SiteFiles): readonly NavigationFile<Syntax>[];
  gaps?: readonly (Gap | false | undefined)[];
  /** The host or its theme gives these ids to pages. */
  suppliedIds?: RegExp;
  /** The ids of the templates in these folders are on every page. */
  layouts?: readonly string[];
  idGaps?: readonly (IdGap | false | undefined)[];
  /** Without it, what looks like a component is plain HTML. */
  components?: Components;
  /** This code, such as `the hook "links.py"`, may read any link as the path of a source file. See a lookup's `rewriter`. */
  rewriter?: string;
  resolver?: OwnResolver;
  authoring?: Authoring;
}

/** A host is a tool that publishes or edits Markdown, and is known by a file that it keeps at its root. */
export interface HostDefinition<Syntax = string, Extension = string> {
  name: string;
  /** These are files or folders at the root. A plain name may hold one `*`. The first that `describe` takes counts. */
  markers: readonly string[];
  /** A host without a marker is known by this name of the repository's folder. */
  rootName?: RegExp;
  /**
   * Returns nothing if the marker is another tool's. It runs at every start, so leave costly work to the
   * description's functions.
   */
  describe(site: SiteSource): SiteDescription<Syntax, Extension> | undefined;
}
