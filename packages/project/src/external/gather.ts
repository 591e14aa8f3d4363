import { type FileContext, lintDocument, type Place, paths } from '@kblint/core';
import { type DeadUrlOptions, trusting, webLinksOf } from '@kblint/rules';
import { readAddress } from '@kblint/web';
import type { Project } from '../project.ts';

/** One place where a document names a web address. */
export interface Use extends Pick<Place, 'line' | 'column'> {
  written: string;
  url: URL;
}

export interface FileUses {
  context: FileContext;
  options: DeadUrlOptions;
  /** Whether the working folder's config governs it. */
  isTrusted: boolean;
  /** Its config, if that is another and tries to open the guard. */
  overreach?: string;
  uses: Use[];
  skipped: number;
}

const RULE = 'dead-url';

/** A file that cannot be read or parsed has no addresses. Its own check says what is wrong with it. */
async function openIfLinking(project: Project, path: string) {
  try {
    return /\/\/|www\./i.test(project.tree.read(path).text) ? await project.open(path) : undefined;
  } catch {
    return undefined;
  }
}

/** The addresses that a file is to be checked for. `undefined` if it has none, or its config has the rule off. */
export async function gatherUses(project: Project, path: string): Promise<FileUses | undefined> {
  const { config, settings, context } = await project.requireSetUp(path);
  const active = settings.rules.find(({ rule }) => rule.name === RULE);
  const document = active && (await openIfLinking(project, path))?.document;
  const links = document ? webLinksOf(document) : [];
  if (!active || !document || links.length === 0) return undefined;

  // Whoever can add a document can add a config beside it, or a comment within it. Neither may open the guard.
  const isTrusted = config === (await project.configs.forFolder(project.cwd));
  const { rules, suppressions } = lintDocument(document, { ...settings, rules: [active] });
  const configured = active.options as DeadUrlOptions;
  const { dead, alive, redirects, fragments, ignore } = (rules[0] ?? active).options as DeadUrlOptions;
  const options = {
    ...configured,
    dead,
    alive,
    redirects,
    fragments,
    ...(!isTrusted && { allow_private: false, trust_proxy: false }),
  };
  const overreaches = !isTrusted && (configured.allow_private || configured.trust_proxy);
  const overreach = overreaches ? paths.relative(project.cwd, config.path ?? config.folder) : undefined;

  const isIgnored = trusting([...configured.ignore, ...ignore]);
  const uses = links.flatMap((link) => {
    const { line, column } = document.place(link);
    const url = readAddress(link.url);
    if (!url || suppressions.blocker(RULE, line)) return [];
    const spellings = [link.url.replace(/#.*/s, ''), url.origin + url.pathname + url.search, url.origin + url.pathname];
    const fragment = url.hash.slice(1);
    return spellings.some((path) => isIgnored({ path, fragment })) ? [] : { written: link.url, url, line, column };
  });
  return { context, options, isTrusted, overreach, uses, skipped: links.length - uses.length };
}
