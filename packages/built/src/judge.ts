import { statSync } from 'node:fs';
import {
  appendTo,
  attempt,
  byPosition,
  isBroken,
  isUnchecked,
  type Link,
  placelessLink,
  type Resolution,
  remember,
  Source,
  UNCHECKED,
  type Workspace,
  type WorkspaceFile,
} from '@kblint/core';
import { nameOf } from '@kblint/sites/kit';
import { hasHost, type Visit } from './browser.ts';
import type { BuiltSite } from './built-site.ts';
import { isAlike, matchLinks, namesIn, partsOf, referenceIn, traitsInSource, traitsOnPage } from './matching.ts';
import type { BuiltLink } from './page.ts';
import { lackOf, verdictOf } from './verdicts.ts';

/** No source wrote the links to this dead destination: a theme did, or the generator. */
export interface UnsourcedLink {
  rule: 'broken-link' | 'broken-anchor';
  /** This clause says what the build lacks. */
  lack: string;
  /** This is one of the links, and the URL of its page. */
  href: string;
  page: string;
  pages: Set<string>;
}

export interface Judgement {
  verdicts: Map<Link, Resolution>;
  unsourced: UnsourcedLink[];
  /** These sources were changed after their pages were built. */
  stale: string[];
}

type Dead = Extract<Visit, { status: 'missing-file' | 'missing-anchor' }>;

const isDead = (visit: Visit): visit is Dead => visit.status === 'missing-file' || visit.status === 'missing-anchor';
const destinationOf = (visit: Dead) =>
  visit.status === 'missing-anchor' ? `${visit.url}#${visit.fragment}` : visit.url;

class Judge {
  readonly verdicts = new Map<Link, Resolution>();
  readonly stale = new Set<string>();
  /** The dead links that sources wrote are known by their destination, and by how a page shows them. */
  readonly #reported = new Set<string>();
  readonly #sourceOf: Map<string, string>;
  readonly #pageOf: Map<string, string>;
  readonly #sources = new Map<string, Source>();

  constructor(
    private readonly site: BuiltSite,
    private readonly workspace: Workspace,
  ) {
    this.#pageOf = new Map(Array.from(site.pageOf, ([file, page]) => [file.path, page]));
    this.#sourceOf = new Map(Array.from(this.#pageOf, ([path, page]) => [page, path] as const).reverse());
  }

  #read({ path }: WorkspaceFile): Source {
    return remember(this.#sources, path, () => new Source(this.workspace.readText(path) ?? ''));
  }

  /** Returns a file with all that it includes. */
  #withIncluded(file: WorkspaceFile): WorkspaceFile[] {
    const parts = new Set([file]);
    for (const part of parts) {
      for (const link of part.facts.links.filter(({ kind }) => kind === 'include')) {
        const resolution = this.workspace.resolve(link, part);
        const included = resolution.status === 'found' && this.workspace.file(resolution.path);
        if (included) parts.add(included);
      }
    }
    return [...parts];
  }

  #note(link: BuiltLink, visit: Visit): void {
    if (isDead(visit)) this.#reported.add(destinationOf(visit)).add(`${link.href}\0${link.text}`);
  }

  /** A link that is shown on several pages is broken if it is dead on any. */
  #settle(link: Link, built: BuiltLink, page: string, model: Resolution): void {
    const visit = this.site.browser.visit(built.href, page);
    this.#note(built, visit);
    const earlier = this.verdicts.get(link);
    if (!earlier || !isBroken(earlier))
      this.verdicts.set(link, verdictOf(built.href, visit, model, this.site, this.#sourceOf));
  }

  /** Finds a link that the parser did not take for one, as in a shortcode's argument, by its destination. */
  #findWritten(href: string, files: readonly WorkspaceFile[]): { file: WorkspaceFile; link: Link } | undefined {
    for (const file of files) {
      const source = this.#read(file);
      const start = [...`"'(`]
        .map((mark) => source.text.indexOf(mark + href) + 1)
        .find((at) => at > 0 && /["') ]/.test(source.text.charAt(at + href.length)));
      if (start === undefined) continue;
      const known = file.facts.links.find((each) => each.start <= start && start < each.end);
      if (known) return { file, link: known };
      const [path, fragment] = partsOf(href);
      const link = {
        ...placelessLink({ syntax: 'built', path, fragment: fragment || undefined }),
        ...source.place({ start, end: start + href.length }),
        pathStart: start,
        pathEnd: start + href.search(/#|$/),
      };
      file.facts.links.push(link);
      return { file, link };
    }
    return undefined;
  }

  /** Returns the links that a page should show for a file, with what the host makes of them. */
  #wantedBy(file: WorkspaceFile) {
    return file.facts.links
      .filter(({ kind, optional, syntax }) => kind !== 'include' && !optional && syntax !== 'built')
      .sort(byPosition)
      .map((link) => {
        const model = this.workspace.resolve(link, file);
        const page = isUnchecked(model) ? undefined : this.#pageOf.get(model.path);
        return { file, link, model, traits: traitsInSource(link, file.path, this.#read(file).text, page) };
      });
  }

  /** Judges the links that some documents wrote into a page, unless one has changed them since the build. */
  judgePage(page: string, documents: readonly WorkspaceFile[]): void {
    const { site } = this;
    const files = [...new Set(documents.flatMap((file) => this.#withIncluded(file)))];
    // A web address that stands in a source was not built from a link to a file, though both may say "here".
    const isWebLink = (href: string) => hasHost(href) && files.some((file) => this.#read(file).text.includes(href));
    const body = site.pages.get(page)?.links.filter(({ href, isFrame }) => !isFrame && !isWebLink(href)) ?? [];
    const wanted = files.flatMap((file) => this.#wantedBy(file));
    const matches = matchLinks(
      wanted,
      body.map((link) => ({ link, traits: traitsOnPage(link, page) })),
    );
    const taken = new Set(Array.from(matches.values(), ({ link }) => link.href));
    const left = body
      .filter(({ href }) => !taken.has(href) && !hasHost(href) && isDead(site.browser.visit(href, page)))
      .map((built) => ({ built, written: this.#findWritten(built.href, files) }));

    const differing = wanted.filter((each) => {
      const match = matches.get(each);
      return !match || !isAlike(each.traits, match.traits);
    });
    const suspects = left.some(({ written }) => !written) ? files : new Set(differing.map(({ file }) => file));
    for (const { path } of suspects)
      if ((attempt(() => statSync(path).mtimeMs) ?? Infinity) > site.folder.writtenAt(page)) this.stale.add(path);
    if (files.some(({ path }) => this.stale.has(path)))
      for (const link of body) this.#note(link, site.browser.visit(link.href, page));

    for (const [{ file, link, model }, match] of matches)
      if (!this.stale.has(file.path)) this.#settle(link, match.link, page, model);
    for (const { built, written } of left)
      if (written && !this.stale.has(written.file.path)) this.#settle(written.link, built, page, UNCHECKED);
  }

  /** An entry of the navigation has no text to match, so it belongs to the destination that ends in its names. */
  judgeNavigation(files: readonly WorkspaceFile[]): void {
    const shown = new Map<string, Map<string, { link: BuiltLink; page: string }>>();
    const seen = new Set<Visit>();
    for (const [page, { links }] of files.length > 0 ? this.site.pages : []) {
      for (const link of links.filter(({ isFrame }) => isFrame)) {
        const visit = this.site.browser.visit(link.href, page);
        if (visit.status === 'outside' || seen.has(visit)) continue;
        seen.add(visit);
        const [path, fragment] = partsOf(referenceIn(link.href) ?? link.href);
        const names = namesIn(referenceIn(link.href) ? path : visit.url, fragment);
        const named = remember(shown, nameOf(names), () => new Map());
        if (!named.has(names)) named.set(names, { link, page });
      }
    }
    for (const file of files) {
      for (const link of file.facts.links.filter(({ optional, path }) => !optional && path !== '')) {
        const names = namesIn(link.path, link.fragment);
        const fitting = [...(shown.get(nameOf(names)) ?? [])].filter(([each]) => each.endsWith(names));
        const [, entry] = fitting.sort(([a], [b]) => a.length - b.length)[0] ?? [];
        if (entry) this.#settle(link, entry.link, entry.page, this.workspace.resolve(link, file));
      }
    }
  }

  unsourced(): UnsourcedLink[] {
    const found = new Map<string, UnsourcedLink>();
    // A document without a page may be the navigation, as Antora's is. The host has reported its dead links.
    const listed = new Set(
      this.site.unpaired.flatMap((file) =>
        file.facts.links
          .filter((link) => !link.optional && isBroken(this.workspace.resolve(link, file)))
          .map(({ path, fragment = '' }) => `${path}#${fragment}`),
      ),
    );
    for (const [page, { links }] of this.site.pages) {
      for (const { href, text, isFrame } of links) {
        // A link with the site's own address may be meant for another version of it.
        const visit = hasHost(href) ? undefined : this.site.browser.visit(href, page);
        if (!visit || !isDead(visit)) continue;
        if (this.#reported.has(destinationOf(visit)) || this.#reported.has(`${href}\0${text}`)) continue;
        if (isFrame && listed.has(partsOf(referenceIn(href) ?? href).join('#'))) continue;
        const rule: UnsourcedLink['rule'] = visit.status === 'missing-file' ? 'broken-link' : 'broken-anchor';
        // A theme's link to a place on its own page is one fault, though each page is another destination.
        const key = href.startsWith('#') ? href : destinationOf(visit);
        const dead = remember(found, key, () => ({ rule, lack: lackOf(visit), href, page, pages: new Set<string>() }));
        dead.pages.add(page);
        // The page nearest the top stays the sample when others are added, so a baseline still knows the report.
        if (page.length < dead.page.length) Object.assign(dead, { lack: lackOf(visit), href, page });
      }
    }
    return [...found.values()];
  }
}

/** Has a built site judge the links of its sources and of their navigation files. Call it inside `workspace.settle`. */
export function judgeLinks(site: BuiltSite, navigation: readonly WorkspaceFile[], workspace: Workspace): Judgement {
  const judge = new Judge(site, workspace);
  const documents = new Map<string, WorkspaceFile[]>();
  for (const [file, page] of site.pageOf) appendTo(documents, page, file);
  for (const [page, files] of documents) judge.judgePage(page, files);
  judge.judgeNavigation(navigation);
  return { verdicts: judge.verdicts, unsourced: judge.unsourced(), stale: [...judge.stale] };
}
