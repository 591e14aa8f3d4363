import { type FileContext, type PageSyntax, paths, remember, type Site, type Workspace } from '@kblint/core';
import type { PageFolder, SiteDescription, SyntaxDescription } from '../description.ts';
import { Files } from './site-files.ts';
import { slugsOf } from './slugs.ts';

/** A section is a page folder with its absolute path. */
export interface Section extends PageFolder {
  path: string;
  /** This is its place in the description, which keys its views. */
  key: string;
  pageSyntax: PageSyntax;
}

/** A link is followed from here. */
export interface Origin {
  workspace: Workspace;
  site: DescribedSite;
  /** The link is read on this page. */
  path: string;
  section: Section;
  /** The page is read at this one of its URLs. */
  url?: string;
}

/** This config file could not be parsed. */
export interface Fault {
  path: string;
  message: string;
  line: number;
}

function compile({ ids, extensions = [], generated = true, ...rest }: SyntaxDescription): PageSyntax {
  const names = extensions.filter((each) => typeof each === 'string');
  return { ...rest, generated, extensions: names, ids: slugsOf(ids, generated) };
}

/** This is a site with its description. Only the fields of `Site` are its own, so that it serialises as one. */
export class DescribedSite implements Site {
  readonly flavor: string;
  readonly root: string;
  readonly marker?: string;
  readonly markerText?: string;
  readonly #description: SiteDescription;
  readonly #sections: Section[];
  readonly #unpublished: PageSyntax;
  readonly #partial: PageSyntax;
  readonly #inputs: ReadonlyMap<string, string>;
  readonly #fault: Fault | undefined;
  #last: { path?: string; section?: Section } = {};
  readonly #files = new WeakMap<Workspace, Files>();

  constructor(
    site: Site,
    description: SiteDescription,
    { inputs = new Map(), fault }: { inputs?: ReadonlyMap<string, string>; fault?: Fault } = {},
  ) {
    ({ flavor: this.flavor, root: this.root, marker: this.marker, markerText: this.markerText } = site);
    this.#description = description;
    this.#inputs = inputs;
    this.#fault = fault;
    const syntax = compile(description.syntax);
    this.#sections = description.pages.map((folder, index) => ({
      ...folder,
      path: paths.join(site.root, folder.folder || '.'),
      key: String(index),
      pageSyntax: folder.syntax ? compile({ ...description.syntax, ...folder.syntax }) : syntax,
    }));
    // A file beside the site may be included in it, so the host's syntax still counts there.
    const { templates, linkTags, extensions = [], dialect } = syntax;
    this.#unpublished = {
      dialect: 'gfm',
      templates,
      linkTags,
      extensions: dialect === 'mdx' ? ['math'] : [...extensions, 'math'],
    };
    this.#partial = { ...this.#unpublished, extensions: [...extensions, 'math'] };
  }

  get description(): SiteDescription {
    return this.#description;
  }

  get sections(): readonly Section[] {
    return this.#sections;
  }

  /** The description was made from these texts, which are keyed by path. */
  get inputs(): ReadonlyMap<string, string> {
    return this.#inputs;
  }

  get fault(): Fault | undefined {
    return this.#fault;
  }

  /** Returns the page folder that holds a path, unless the site leaves the path out. */
  sectionOf(path: string): Section | undefined {
    // The links of one page ask about it one after another.
    if (path === this.#last.path) return this.#last.section;
    let owner: Section | undefined;
    for (const section of this.#sections) {
      if (section.path.length > (owner?.path.length ?? -1) && paths.isInside(section.path, path)) owner = section;
    }
    this.#last = { path, section: owner?.excludes?.(paths.relative(owner.path, path)) ? undefined : owner };
    return this.#last.section;
  }

  syntaxOf(path: string): PageSyntax {
    // Only the host compiles MDX, so it reads a partial beside the page folders as it does a page.
    const host = path.endsWith('.mdx') && this.#description.syntax.dialect === 'mdx' ? this.#partial : undefined;
    return this.sectionOf(path)?.pageSyntax ?? host ?? this.#unpublished;
  }

  files(workspace: Workspace): Files {
    return remember(this.#files, workspace, () => new Files(workspace, this.root));
  }
}

/** Returns a file's site, if a host or the config describes that. */
export const describedSiteOf = ({ site }: Pick<FileContext, 'site'>): DescribedSite | undefined =>
  site instanceof DescribedSite ? site : undefined;

/** Computes something once for each site. */
export function perSite<Owner extends Site, Value>(compute: (site: Owner) => Value): (site: Owner) => Value {
  const values = new WeakMap<Owner, Value>();
  return (site) => remember(values, site, () => compute(site));
}

/** Declares a workspace view that is computed for each site. */
export function siteView<Owner extends Site, Value>(
  compute: (workspace: Workspace, site: Owner, key: string) => Value,
): (workspace: Workspace, site: Owner, key?: string) => Value {
  const viewOf = perSite((site: Owner) => (workspace: Workspace, key: string) => compute(workspace, site, key));
  return (workspace, site, key) => workspace.view(viewOf(site), key);
}
