import { statSync } from 'node:fs';
import {
  appendTo,
  attempt,
  isBroken,
  type Link,
  percentDecode,
  placelessLink,
  type Resolution,
  remember,
  Source,
  UNCHECKED,
  type Workspace,
  type WorkspaceFile,
} from '@kblint/core';
import { nameOf } from '@kblint/sites/kit';
import type { Visit } from './browser.ts';
import type { BuiltSite } from './built-site.ts';
import { Matcher, namesIn, traitsInSource } from './matching.ts';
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
const hasHost = (href: string) => /^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(href);
const destinationOf = (visit: Dead) =>
  visit.status === 'missing-anchor' ? `${visit.url}#${visit.fragment}` : visit.url;

class Judge {
  readonly verdicts = new Map<Link, Resolution>();
  readonly stale = new Set<string>();
  /** The dead links that sources wrote are known by their destination, and by how a page shows them. */
  readonly #reported = new Set<string>();
  readonly #sourceOf: Map<string, string>;
  readonly #sources = new Map<string, Source>();

  constructor(
    private readonly site: BuiltSite,
    private readonly workspace: Workspace,
  ) {
    this.#sourceOf = new Map(Array.from(site.pageOf, ([file, page]) => [page, file.path] as const).reverse());
  }

  #read({ path }: WorkspaceFile): Source {
    return remember(this.#sources, path, () => new Source(this.workspace.readText(path) ?? ''));
  }

  /** Returns a file with all that it includes. */
  #partsOf(file: WorkspaceFile): WorkspaceFile[] {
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
    if (!earlier || !isBroken(earlier)) this.verdicts.set(link, verdictOf(visit, model, this.site, this.#sourceOf));
  }

  /** Finds a dead link that the parser did not take for one, as in a shortcode's argument, by its destination. */
  #findWritten(built: BuiltLink, page: string, files: readonly WorkspaceFile[]): void {
    for (const file of files) {
      const source = this.#read(file);
      const start = [...`"'(`]
        .map((mark) => source.text.indexOf(mark + built.href) + 1)
        .find((at) => at > 0 && /["') ]/.test(source.text.charAt(at + built.href.length)));
      if (start === undefined) continue;
      const [path = '', fragment] = built.href.split('#').map(percentDecode);
      const link = file.facts.links.find((each) => each.start <= start && start < each.end) ?? {
        ...placelessLink({ syntax: 'built', path, fragment }),
        ...source.place({ start, end: start + built.href.length }),
        pathStart: start,
        pathEnd: start + built.href.search(/#|$/),
      };
      if (!file.facts.links.includes(link)) file.facts.links.push(link);
      this.#settle(link, built, page, UNCHECKED);
      return;
    }
  }

  /** Judges the links that some documents wrote into a page, unless one has changed them since the build. */
  judgePage(page: string, documents: readonly WorkspaceFile[]): void {
    const { site, workspace } = this;
    const body = site.pages.get(page)?.links.filter(({ isFrame }) => !isFrame) ?? [];
    const matcher = new Matcher(body);
    const files = [...new Set(documents.flatMap((file) => this.#partsOf(file)))];
    const matches = files.map((file) => {
      const links = file.facts.links.filter(
        ({ kind, optional, syntax }) => kind !== 'include' && !optional && syntax !== 'built',
      );
      return {
        file,
        found: links.map((link) => ({ link, match: matcher.find(traitsInSource(link, this.#read(file).text)) })),
      };
    });
    const taken = new Set(matches.flatMap(({ found }) => found.map(({ match }) => match?.link.href)));
    const left = body.filter(
      ({ href }) => !taken.has(href) && !hasHost(href) && isDead(site.browser.visit(href, page)),
    );
    const builtAt = site.folder.writtenAt(page);
    for (const { file, found } of matches) {
      const isNewer = (attempt(() => statSync(file.path).mtimeMs) ?? Infinity) > builtAt;
      if (isNewer && (left.length > 0 || found.some(({ match }) => !match?.isLike))) this.stale.add(file.path);
      if (this.stale.has(file.path)) for (const link of body) this.#note(link, site.browser.visit(link.href, page));
      else
        for (const { link, match } of found)
          if (match) this.#settle(link, match.link, page, workspace.resolve(link, file));
    }
    for (const link of left)
      this.#findWritten(
        link,
        page,
        files.filter(({ path }) => !this.stale.has(path)),
      );
  }

  /** An entry of the navigation has no text to match, so it belongs to the destination that ends in its names. */
  judgeNavigation(files: readonly WorkspaceFile[]): void {
    const shown = new Map<string, Map<string, { link: BuiltLink; page: string }>>();
    for (const [page, { links }] of files.length > 0 ? this.site.pages : []) {
      for (const link of links.filter(({ isFrame }) => isFrame)) {
        const visit = this.site.browser.visit(link.href, page);
        if (visit.status === 'outside') continue;
        const names = namesIn(isDead(visit) ? destinationOf(visit) : visit.url);
        remember(
          remember(shown, nameOf(names), () => new Map()),
          names,
          () => ({ link, page }),
        );
      }
    }
    for (const file of files) {
      for (const link of file.facts.links.filter(({ optional, path }) => !optional && path !== '')) {
        const names = namesIn(link.fragment ? `${link.path}#${link.fragment}` : link.path);
        const fitting = [...(shown.get(nameOf(names)) ?? [])].filter(([each]) => each.endsWith(names));
        const [, entry] = fitting.sort(([a], [b]) => a.length - b.length)[0] ?? [];
        if (entry) this.#settle(link, entry.link, entry.page, this.workspace.resolve(link, file));
      }
    }
  }

  unsourced(): UnsourcedLink[] {
    const found = new Map<string, UnsourcedLink>();
    for (const [page, { links }] of this.site.pages) {
      for (const { href, text } of links) {
        // A link with the site's own address may be meant for another version of it.
        const visit = hasHost(href) ? undefined : this.site.browser.visit(href, page);
        if (
          !visit ||
          !isDead(visit) ||
          this.#reported.has(destinationOf(visit)) ||
          this.#reported.has(`${href}\0${text}`)
        )
          continue;
        const rule: UnsourcedLink['rule'] = visit.status === 'missing-file' ? 'broken-link' : 'broken-anchor';
        // A theme's link to a place on its own page is one fault, though each page is another destination.
        const key = href.startsWith('#') ? href : destinationOf(visit);
        remember(found, key, () => ({ rule, lack: lackOf(visit), href, page, pages: new Set<string>() })).pages.add(
          page,
        );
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
