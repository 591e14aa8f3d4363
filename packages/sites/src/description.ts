import type { Anchor, FileContext, Link, LinkPattern, PageSyntax, Resolution, Slugs, Workspace } from '@kblint/core';
import type { Setting } from '@kblint/data';

// A site as data. Every path here is relative to the site's root, and every URL starts at the site's top.

/** The files of a site, for a host to read. None of them is ever run. */
export interface SiteFiles {
  kind(path: string): 'file' | 'folder' | undefined;
  /** The names in a folder. */
  list(folder: string): string[];
  /** The paths of all files below a folder, without hidden folders and `node_modules`. */
  under(folder: string): string[];
  /** Empty if there is no such file. */
  text(path: string): string;
  /** YAML, TOML, JSON, or the literals of a script. */
  settings(path: string): Setting;
  page(path: string): Page;
  /** Runs `compute` once, until a file that it read changes. Pass the same function each time. */
  once<Value>(compute: (files: SiteFiles) => Value): Value;
}

/** What a host gets to describe a site. */
export interface SiteSource extends SiteFiles {
  /** The marker that was found. Without one, the config has named the host. */
  marker?: string;
  /** The name of the root folder. */
  name: string;
}

export interface Page {
  path: string;
  /** From its page folder, with and without the extension. */
  name: string;
  stem: string;
  readonly text: string;
  /** A key of its front matter. */
  setting(key: string): Setting;
  files: SiteFiles;
}

/** `loose` compares letters and digits only, for a slug function that is not known. */
export type IdStyle = 'github' | 'loose' | Slugs;

export type SyntaxDescription = Omit<PageSyntax, 'ids' | 'extensions'> & {
  ids?: IdStyle;
  /** Entries that are not strings are dropped, so that one can write `hasMath && 'math'`. */
  extensions?: readonly (string | false | undefined)[];
};

export interface PageFolder {
  folder: string;
  /** Where it is served. Without one, it holds templates or parts of pages. */
  url?: string;
  /** The names of the files that become pages. By default, those in Markdown. */
  files?: RegExp;
  /** Whether a name is no part of the site. Such a file is read as GitHub shows it. */
  excludes?(name: string): boolean;
  /**
   * A page's URL below `url`, then any aliases; nothing for a file that is only a part of other pages. A `*` stands for
   * a segment that only a build knows, and `**` for any number. By default `a/b.md` is `a/b/`, and an index its folder.
   */
  route?(page: Page): string | readonly string[] | undefined;
  /** Whether its other files are served too. By default they are. */
  copies?: boolean;
  /** Whether a folder has a page without a file for it. */
  listsFolders?: boolean;
  /** The folder that stands in for missing files, as the original does for a translation. */
  fallback?: string;
  /** Each locale is built apart, at the same URLs, so only its own pages reach it. */
  locale?: string;
  /** Nothing says for certain that the build uses the fallback. */
  guessesFallback?: boolean;
  /** What differs from the site's syntax. */
  syntax?: Partial<SyntaxDescription>;
}

/** A folder or file that is served as it is. */
export interface AssetFolder {
  folder: string;
  url?: string;
}

interface LookupBase {
  /** The syntaxes of the links that it is for. By default `inline`, `definition` and `html`. */
  for?: readonly string[];
  /** A pattern is tried on the link's path. */
  when?: RegExp | ((link: Link) => boolean);
  /** An ending that the host cuts from the link first. */
  drops?: RegExp;
  /** Why a file that was found does not count. When a link is to be spelled anew, its path is empty. */
  refuses?(target: Page, link: Link, from: Page): string | undefined;
}

/** The link is the path of a source file. */
export interface FileLookup extends LookupBase {
  by: 'file';
  /**
   * Where it starts. By default at the page's folder, or with a leading slash at the top of its page folder.
   * `parent` is the folder above an index page's.
   */
  from?: 'page' | 'top' | 'parent' | readonly string[];
  /** What the link starts with, such as `@site/`. */
  prefix?: string;
  /** What is tried after the path. By default, nothing. */
  endings?: readonly string[] | ((from: Page) => readonly string[]);
  ignoresCase?: boolean;
  /** A folder is a target too. */
  folders?: boolean;
  /** For includes: finds the names of a file's parts. Without it, their fragments are not checked. */
  parts?: RegExp;
}

/** The browser follows the link from the page's URL. */
export interface UrlLookup extends LookupBase {
  by: 'url';
  /** With `top`, a relative link starts at the top of the site. */
  from?: 'page' | 'top';
}

/** The link is a name that some file of the page folder goes by. */
export interface NameLookup extends LookupBase {
  by: 'name';
  /** The first is the one that links are written with. */
  names(page: Page): readonly string[];
  /** Names match when their keys are equal. */
  key?(name: string): string;
  /** The names of the files that have names. By default, the pages. */
  files?: RegExp;
  /** A name is an id within its page too, and a link that is only a fragment may be one. */
  isLabel?: boolean;
}

export type Lookup = FileLookup | UrlLookup | NameLookup;

/** A link for which no file was found. */
export interface Miss {
  link: Link;
  from: Page;
  /** Where the file was expected. */
  path: string;
  /** Empty if it has none. */
  url: string;
  /** Its URL starts with a folder that holds some of the site's own pages. */
  inOwnSection: boolean;
  files: SiteFiles;
}

/** Files that only a build makes. All the conditions that it has must hold. */
export interface Gap {
  /** A clause in lower case. */
  reason: string;
  urls?: RegExp;
  when?(miss: Miss): boolean;
  /** Its links are one form, which gets a notice: `links to "term"`. */
  form?: string;
}

/** Ids that only a build makes. */
export interface IdGap {
  reason: string;
  when(fragment: string, page: Page): boolean;
}

/** The components, shortcodes and macros that pages may use. */
export interface Components {
  /** Where their sources lie, each in a file or folder of its name. */
  folders?: readonly string[];
  /** Import prefixes, and the folders that they stand for. */
  aliases?: Readonly<Record<string, string>>;
  /** The stock ones that make no ids. */
  plain?: RegExp;
  /** The stock ones that make ids from their attributes. */
  titled?: RegExp;
}

export interface NavigationEntry {
  /** A string in the file. */
  at: Setting;
  /** The syntax by which the lookups know it. `site-url` is a URL from the top of the site. */
  syntax: string;
  /** What the host puts in front of it. */
  prefix?: string;
  /** The link is the setting's key, and not its value. */
  isKey?: boolean;
  /** How many characters at its start are no part of the link. */
  skip?: number;
  /** The page folder that it is about, where that is not the file's. */
  folder?: string;
  /** It lists no page, and only points to one, as a redirect does. It follows its page's text, and gets no report. */
  isReference?: boolean;
}

/** Links that are found in a file's text. The pattern is global, and has the groups `path` and perhaps `fragment`. */
export interface TextLinks extends Pick<NavigationEntry, 'syntax' | 'prefix' | 'isReference'> {
  pattern: RegExp;
}

export interface NavigationFile {
  path: string;
  /** The page folder that its entries are about. By default the one that holds it, or else the first. */
  folder?: string;
  /** An entry that is no URL names a whole page, and never a place in one. */
  wholePages?: boolean;
  /** It orders the pages beside it, so one that moves away leaves it. */
  ownFolder?: boolean;
  entries?(settings: Setting): readonly NavigationEntry[];
  textLinks?: readonly TextLinks[];
  /** The item that lists a new page after the one with the entry `beside`. Nothing if that list is to stay as it is. */
  entryFor?(page: { link: string; title: string }, beside: Setting): unknown;
}

/** A page that has moved. The names are from their page folders. */
export interface Relocation {
  from: { name: string; url: string };
  to: { name: string; path: string; url: string };
  files: SiteFiles;
}

/** What is added to a list, or under `key` to a mapping, for a redirect. */
export interface WrittenRedirect {
  /** By default, the front matter of the page that has moved. */
  file?: string;
  /** The keys that lead to the list or mapping. */
  at: readonly string[];
  key?: string;
  /** A mapping has the old URL first. */
  value: unknown;
  /** A sentence on what else it takes. */
  needs?: string;
}

/** What refactorings have to know to write for a host. No check reads it. */
export interface Authoring {
  /** A page must have a `title` in its front matter. */
  needsTitle?: boolean;
  /** Keys of front matter that a new page copies from the page beside it. */
  shared?: readonly string[];
  /** Those that only an extracted page copies, from its source. Any other new page gets today's `date`. */
  inherited?: readonly string[];
  /** Of the front matter and the name, where no other page shows them. By default, YAML and `.md`. */
  format?: 'toml';
  extension?: string;
  /** A new page's path from the folder of `beside`, where `{{slug}}` will not do. An extracted one has no `date`. */
  key?(beside: Page, date: string | undefined): string | undefined;
  /** How a page links to another, if no link of the site shows it. By default, by the file's path. */
  link?(from: Page): LinkPattern | undefined;
  /** Whether a link in a document is a part of the navigation. */
  isEntry?(link: Link, page: Page): boolean;
  /** How an old URL is kept alive, or a sentence that says what to add by hand. */
  redirect?(move: Relocation): WrittenRedirect | string;
}

/** `from` may hold `*` and `:name`, which `to` takes up as `:splat` and `:name`. */
export interface Redirect {
  from: string;
  to?: string;
}

/** The ways to find a place in one page. */
export interface AnchorLookup {
  byId(id: string): Resolution;
  /** By a heading's exact text. */
  byTitle(title: string): Resolution | undefined;
  missing: Resolution;
}

/** For a host that finds notes in a way of its own. Its paths are absolute. */
export interface OwnResolver {
  resolve(link: Link, from: FileContext, workspace: Workspace): Resolution;
  /** Not yet escaped. `origin` is where the target is now, which differs when it is about to be moved. */
  spellPath(link: Link, from: FileContext, target: string, workspace: Workspace, origin: string): string | undefined;
  /** The names that links may call a file by, besides its own. Without this, finding the links to a file parses all. */
  namesOf?(path: string, workspace: Workspace): readonly string[];
  /** By default, a fragment is an id. */
  findAnchor?(fragment: string, page: AnchorLookup, link: Link, target: FileContext, workspace: Workspace): Resolution;
  /** Not yet escaped. By default, the anchor's id. */
  spellFragment?(link: Link, anchor: Anchor): string;
}

export interface SiteDescription {
  /** `generated` is true unless it says otherwise. */
  syntax: SyntaxDescription;
  /** The deepest one that holds a file owns it. */
  pages: readonly PageFolder[];
  assets?: readonly (string | AssetFolder)[];
  /** Where the site is published, as in `https://tea.org/docs/`. If it has no path, `base` is that. */
  address?: string;
  /** The path, or the whole address, at which the site is served. */
  base?: string;
  /** The host puts `base` in front of a link that starts with a slash. */
  addsBase?: boolean;
  /** Tried in order. By default, a link is a URL. */
  lookups?: readonly Lookup[];
  /** URLs match when their keys are equal. A last slash, `.html` and `index.html` never count. */
  urlKey?(url: string): string;
  /** With `either`, the server decides whether a page's URL ends in a slash. With `exact`, `a/` is never `a.md`. */
  trailingSlash?: 'either' | 'exact';
  /** Where a translation lies beside its original and shares its URL: the language in its name. A link stays in its page's. */
  languageOf?(path: string): string | undefined;
  redirects?(files: SiteFiles): readonly Redirect[];
  navigation?(files: SiteFiles): readonly NavigationFile[];
  gaps?: readonly (Gap | false | undefined)[];
  /** Ids that the host or its theme gives to pages. */
  suppliedIds?: RegExp;
  /** Folders of templates whose ids are on every page. */
  layouts?: readonly string[];
  idGaps?: readonly (IdGap | false | undefined)[];
  /** Without it, what looks like a component is plain HTML. */
  components?: Components;
  /** Something of the site's own that may rewrite links, as in `the hook "links.py"`. */
  rewriter?: string;
  resolver?: OwnResolver;
  authoring?: Authoring;
}

/** A tool that publishes or edits Markdown, and is known by a file that it keeps at its root. */
export interface HostDefinition {
  name: string;
  /** Files or folders, relative to the root. A plain name may hold one `*`. The first that `describe` takes is the marker. */
  markers: readonly string[];
  /** For a host without a marker: the name of the repository's folder. */
  rootName?: RegExp;
  /** Called once for each site, so leave costly work to the description's functions. Nothing if the marker is another tool's. */
  describe(site: SiteSource): SiteDescription | undefined;
}
