import type {
  Anchor,
  Document,
  Facts,
  FileContext,
  Host,
  Link,
  PageSyntax,
  Resolution,
  Site,
  Slugs,
  Workspace,
  WorkspaceFile,
} from '@kblint/core';

/** The ways to find a place in one page. */
export interface AnchorLookup {
  byId(id: string): Resolution;
  /** By a heading's exact text. */
  byTitle(title: string): Resolution | undefined;
  missing: Resolution;
}

/** All that a Markdown host adds to CommonMark and GFM. */
export interface Flavor extends Host {
  /** A file that the host does not publish, such as the README beside a site, is read on GitHub. By default, all are. */
  publishes?(file: FileContext): boolean;
  /** Adds what the marks and the tree do not tell by themselves. */
  addFacts?(document: Document, facts: Facts): void;

  pageSyntax(file: FileContext): PageSyntax;
  slugs(site: Site): Slugs & { unknown?: boolean };
  /** By default, a fragment is an id. */
  findAnchor?(fragment: string, page: AnchorLookup, link: Link): Resolution;
  /** Whether the host, its theme or a plugin may give a page this id. Asked only when the page's own text does not. */
  suppliesAnchor?(fragment: string, target: WorkspaceFile, workspace: Workspace): boolean;

  /** Follows a link that leaves its document. */
  resolve(link: Link, from: FileContext, workspace: Workspace): Resolution;
  /**
   * The path from `from` to `target` in the link's style, not yet escaped. `origin` is where the target is now, which
   * differs when it is about to be moved.
   */
  spellPath(link: Link, from: FileContext, target: string, workspace: Workspace, origin: string): string | undefined;
  /** Not yet escaped. By default, the anchor's id. */
  spellFragment?(link: Link, anchor: Anchor): string;

  includes?: {
    /** Matches the text of any file that includes a document, so that the others need no parse. */
    hint: RegExp;
    /** An include of a relative path, for a host on which a new file is no page until it is listed as one. */
    write?(path: string): string | undefined;
    /** Whether a published file's links also work from where it lies. By default they do. */
    standsAlone?(file: FileContext, workspace: Workspace): boolean;
  };
}
