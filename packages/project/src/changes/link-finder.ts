import {
  type FileContext,
  isIndexPage,
  isRepository,
  type Link,
  type LinkSearch,
  paths,
  type Resolution,
  Source,
  type WorkspaceFile,
} from '@kblint/core';
import type { Project } from '../project.ts';
import { mentions } from './mentions.ts';

export interface FoundLink {
  file: WorkspaceFile;
  link: Link;
}

export type Edge = FoundLink & { resolution: Resolution };

/** Documents of one language and site, which call files by the same names. */
interface Group {
  context: FileContext;
  search: LinkSearch | undefined;
  members: FileContext[];
}

/** Past this many, a search is no quicker than a parse. */
const MOST_NAMES = 400;

/** What any host may call a file by. */
function ownNames({ workspace }: Project, path: string, isGone: boolean): string[] {
  const name = paths.basename(path);
  const stem = /^\.*[^.]*/.exec(name)?.[0] ?? name;
  if (!isIndexPage(stem.toLowerCase())) return [stem];
  const folder = paths.dirname(path);
  // The files of a folder are served below its page's URL, and a folder goes with its last file.
  const names = [stem, paths.basename(folder) + (isGone ? '/' : '')];
  return isRepository(workspace, folder) ? [...names, ''] : names;
}

/** Finds the links that may lead to some files, and parses only the documents whose text may hold one. */
export class LinkFinder {
  readonly #documents: ReadonlySet<string>;

  private constructor(
    private readonly project: Project,
    private readonly groups: readonly Group[],
    private readonly searchesText: boolean,
  ) {
    this.#documents = new Set(groups.flatMap(({ members }) => members.map(({ path }) => path)));
  }

  /** Documents for which no workspace rule is on are left out. */
  static async among(project: Project, documents: readonly string[], searchesText = true): Promise<LinkFinder> {
    const groups: Group[] = [];
    for (const path of documents) {
      const { settings, context } = await project.requireSetUp(path);
      if (!settings.rules.some(({ rule }) => rule.kind === 'workspace')) continue;
      const search = settings.language.links?.search;
      const group = groups.findLast((each) => each.context.site === context.site && each.search === search);
      if (group) group.members.push(context);
      else groups.push({ context, search, members: [context] });
    }
    return new LinkFinder(project, groups, searchesText);
  }

  has(path: string): boolean {
    return this.#documents.has(path);
  }

  /** All that links may call a file by, besides its own name. */
  otherNames(path: string): Promise<string[]> {
    const { workspace } = this.project;
    return workspace.settle(() =>
      this.groups.flatMap(({ search, context }) => search?.namesOf(path, context, workspace) ?? []),
    );
  }

  /** `undefined` if every link has to be followed. */
  async #testFor({ search, context }: Group, targets: readonly string[], gone: ReadonlySet<string>) {
    const { project } = this;
    const { workspace } = project;
    const isWholeFolder = (path: string) => !gone.has(path) && workspace.kind(path) === 'folder';
    if (!this.searchesText || !search || targets.length > MOST_NAMES || targets.some(isWholeFolder)) return undefined;
    const others = await workspace.settle(() => targets.map((path) => search.namesOf(path, context, workspace)));
    const names = new Set(targets.flatMap((path) => ownNames(project, path, gone.has(path))));
    for (const each of others) {
      if (!each) return undefined;
      for (const name of each) names.add(name).add(name.replace(/(?<=.)\.[^/]*$/, ''));
    }
    if (names.size > MOST_NAMES) return undefined;
    const hasName = mentions(names);
    return (text: string) => hasName(text) || (search.nameless !== undefined && text.search(search.nameless) >= 0);
  }

  /** `gone` are those of the targets that no longer exist. */
  async linksTo(targets: readonly string[], gone: ReadonlySet<string>): Promise<FoundLink[]> {
    const { workspace } = this.project;
    const found: FoundLink[][] = [];
    for (const group of this.groups) {
      const mayLink = await this.#testFor(group, targets, gone);
      for (const member of group.members) {
        const saved = mayLink ? (workspace.readText(member.path) ?? '') : '';
        if (mayLink && !mayLink(saved)) continue;
        const file = await workspace.settle(() => workspace.file(member.path));
        if (!file) continue;
        const { text, lineStarts } = new Source(saved);
        const linesOf = ({ line, endLine }: Link) => text.slice(lineStarts[line - 1], lineStarts[endLine]);
        const links = file.facts.links.filter((link) => mayLink?.(linesOf(link)) !== false);
        found.push(links.map((link) => ({ file, link })));
      }
    }
    return found.flat();
  }
}
