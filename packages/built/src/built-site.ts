import { messageOf, paths, UserError, type Workspace, type WorkspaceFile } from '@kblint/core';
import { hostedRedirects, publishedAt } from '@kblint/sites';
import { addressOf, findAddress } from './address.ts';
import { Browser } from './browser.ts';
import { BuiltFolder, isPage } from './folder.ts';
import { type BuiltPage, readPage } from './page.ts';
import { TextPairing } from './text-pairing.ts';

export interface BuiltOptions {
  /** This is absolute. */
  folder: string;
  /** This is the folder as messages name it. */
  name: string;
  /** The site is served at this path or address. By default, the pages show it. */
  base?: string;
}

/** This is a built site, with the pages that its sources became. */
export interface BuiltSite {
  folder: BuiltFolder;
  pages: ReadonlyMap<string, BuiltPage>;
  browser: Browser;
  /** This gives the URL of each source's page. Those that are known by their routes come first. */
  pageOf: ReadonlyMap<WorkspaceFile, string>;
  /** These sources have no page of their own. */
  unpaired: WorkspaceFile[];
  /** These sentences name the pages that could not be read. */
  failures: string[];
}

/** A page with less text than this is a shell that a script fills. */
const SHELL_TEXT = 100;

function openFolder({ folder, name }: BuiltOptions): BuiltFolder {
  try {
    return new BuiltFolder(folder);
  } catch (error) {
    const isMissing = ['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '');
    const cause = isMissing ? 'there is no such folder' : messageOf(error);
    throw new UserError(
      `Cannot read the built site in ${name}: ${cause}. Build the site, and name the folder that it writes.`,
    );
  }
}

function refusal(folder: BuiltFolder, pages: ReadonlyMap<string, BuiltPage>, name: string): UserError {
  if (pages.size === 0)
    return new UserError(`${name} holds no HTML page. Build the site, and name the folder that it writes.`);
  const isShell = [...pages.values()].every(({ hasScript, textLength }) => hasScript && textLength < SHELL_TEXT);
  if (!isShell)
    return new UserError(`No page in ${name} was built from a document here. Name the output folder of these sources.`);
  const isDocsify = pages.has('/index.html') && folder.text('/index.html').includes('$docsify');
  return new UserError(
    `${name} holds ${isDocsify ? 'a Docsify site' : 'a single-page application'}, which renders only in the browser, so its HTML has no links to follow. Leave out --built.`,
  );
}

/** Reads a built site, and pairs its pages with the documents: by route where the host is known, and by text where not. */
export async function readBuiltSite(
  options: BuiltOptions,
  sources: readonly WorkspaceFile[],
  workspace: Workspace,
  root: string,
): Promise<BuiltSite> {
  const folder = openFolder(options);
  const given = options.base === undefined ? undefined : addressOf(options.base);
  if (options.base !== undefined && !given)
    throw new UserError(`--built-base takes a path such as /docs/ or a web address, not "${options.base}".`);
  const published = await workspace.settle(() => sources.map((file) => ({ file, ...publishedAt(file, workspace) })));
  const pageOf = new Map<WorkspaceFile, string>();
  for (const { file, url } of published) {
    const page = url === undefined ? undefined : folder.fileAt(url.normalize());
    if (page && isPage(page)) pageOf.set(file, page);
  }
  const others = sources.filter((file) => !pageOf.has(file));
  const pairing = new TextPairing(
    others.map(({ path }) => [paths.relative(root, path), workspace.readText(path) ?? ''] as const),
  );
  const pages = new Map<string, BuiltPage>();
  const failures: string[] = [];
  for (const url of [...folder.files.keys()].filter(isPage).sort()) {
    const pieces: string[] = [];
    try {
      pages.set(url, readPage(folder.text(url), pairing.isIdle ? {} : { onText: (text) => pieces.push(text) }));
      pairing.offer(url, pieces.join(' '));
    } catch (error) {
      failures.push(
        `Cannot read ${options.name}${url}: ${messageOf(error)}. Its links are not checked; mend it, or leave it out of the build.`,
      );
    }
  }
  for (const [file, url] of pageOf)
    if ((pages.get(url)?.textLength ?? 0) === 0 || pages.get(url)?.refresh) pageOf.delete(file);
  for (const file of others) {
    const page = pairing.pageOf(paths.relative(root, file.path));
    if (page) pageOf.set(file, page);
  }
  if (pageOf.size === 0 || sources.some(({ site }) => site.flavor === 'docsify' && site.root === options.folder))
    throw failures[0] ? new UserError(failures[0]) : refusal(folder, pages, options.name);
  const configured = new Set(published.flatMap(({ file, address }) => (address && pageOf.has(file) ? address : [])));
  const roots = new Set([options.folder, root, ...Array.from(pageOf.keys(), ({ site }) => site.root)]);
  const address = given ?? findAddress(folder, pages, [...configured]);
  return {
    folder,
    pages,
    pageOf,
    unpaired: sources.filter((file) => !pageOf.has(file)),
    failures,
    browser: new Browser(folder, pages, address, hostedRedirects(workspace, [...roots])),
  };
}
