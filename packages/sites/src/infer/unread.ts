import { type FileContext, plural, type Workspace } from '@kblint/core';
import { isMarkdown, syntaxOf } from '@kblint/markdown';
import { proseOf, SHARE, sampleLinks, sampleOf, sampleWikiLinks } from './sample.ts';

/** Fewer than these may be examples, or brackets that only look like links. */
const FEWEST_USES = 10;

/** Most pages have no match at all, and that is quicker to see than where their code is. */
const count = (pattern: RegExp) => (text: string) =>
  text.search(pattern) < 0 ? 0 : (proseOf(text).match(pattern)?.length ?? 0);
const hasNoTemplates = (file: FileContext) => syntaxOf(file).templates === undefined;

/** Pages show these kinds of link, which are only text unless the site's host reads them. */
const KINDS = [
  {
    name: '[[wiki]] link',
    flavor: 'obsidian',
    uses: (text: string) => sampleWikiLinks(text).length,
    isUnread(file: FileContext) {
      const { dialect, extensions = [], isVault } = syntaxOf(file);
      return dialect !== 'logseq' && !extensions.some((name) => name.endsWith('wiki-links') && (isVault?.() ?? true));
    },
  },
  { name: '{{< ref >}} link', flavor: 'hugo', uses: count(/\{\{[<%]\s*(?:rel)?ref\s/g), isUnread: hasNoTemplates },
  { name: '{% link %} tag', flavor: 'jekyll', uses: count(/\{%-?\s*(?:link|post_url)\s/g), isUnread: hasNoTemplates },
  {
    name: '{doc} or {ref} role',
    flavor: 'myst',
    uses: count(/\{(?:doc|ref)\}/g),
    isUnread: (file: FileContext) => syntaxOf(file).dialect !== 'myst',
  },
];

/** Returns a notice for each kind of link that is common in some pages, and that their host does not read. */
export async function unreadLinks(
  paths: readonly string[],
  workspace: Workspace,
  contextOf: (path: string) => Promise<FileContext | undefined>,
): Promise<string[]> {
  const files = await Promise.all(sampleOf(paths.filter(isMarkdown)).map(contextOf));
  const sample = files.flatMap((file) => (file ? { file, text: workspace.readText(file.path) ?? '' } : []));
  return KINDS.flatMap(({ name, flavor, uses, isUnread }) => {
    const pages = sample.filter(({ text, file }) => uses(text) > 0 && isUnread(file));
    const unread = pages.reduce((sum, { text }) => sum + uses(text), 0);
    if (unread < FEWEST_USES || unread < SHARE * sample.flatMap(({ text }) => sampleLinks(text)).length) return [];
    const host = pages[0]?.file.site.flavor;
    return `Not read: ${plural(unread, name)} in a sample of the pages, which are only text under ${host}. If they are links, name the host, as with --flavor ${flavor}.`;
  });
}
