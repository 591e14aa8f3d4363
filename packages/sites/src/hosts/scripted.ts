import {
  dependenciesOf,
  folderOf,
  type Lookup,
  type Page,
  plainFolder,
  type SiteFiles,
  type SitePlugin,
  scriptNames,
} from '../kit/index.ts';

// The hosts that are set up by a script share these. Most of their Markdown plugins leave links alone.

/** A package with one of these words in its name works on code, formulas, diagrams, headings or boxes. */
const LEAVES_LINKS = new RegExp(
  [
    'math|katex|mermaid|kroki|plantuml|graphviz|d2\\b',
    'code|shiki|twoslash|highlight|prism|npm2yarn|snack|tabs?\\b|group-icons|package-manager',
    'slug|heading|anchor|toc\\b|reading-time|external-links|llms',
    'gfm|emoji|smartypants|breaks|footnote|task-?list|checkbox|deflist|abbr|attrs|mark$|su[bp]$|cjk',
    'directive|container|admonition|alerts?\\b|callout|timeline|figure|zoom|rehype-raw',
  ].join('|'),
  'i',
);

/** A script cannot change a link without naming its address, or the kind of node or token that holds one. */
const TOUCHES_LINKS = /\b(?:url|href|src)\b(?!\/)|['"`](?:link|definition|image)['"`]|link_open|normalizeLink/;
/** This fits an import of another script of the site, which may do the work. */
const OWN_IMPORT = /\b(?:from|require\()\s*['"]\./;

function leavesLinks(name: string, files: SiteFiles, folder: string): boolean {
  if (!name.startsWith('.')) return LEAVES_LINKS.test(name.replace(/^@[^/]*\//, ''));
  const stem = `${folder}/${name}`.replace(/\.[cm]?[jt]s$/, '');
  const path = [stem, `${stem}/index`].flatMap(scriptNames).find((each) => files.kind(each) === 'file');
  return path !== undefined && ![TOUCHES_LINKS, OWN_IMPORT].some((pattern) => pattern.test(files.text(path)));
}

/** Names the first Markdown plugin that may rewrite links, if any may. The config lies in `folder`. */
export function rewriterAmong(plugins: readonly Pick<SitePlugin, 'name'>[], files: SiteFiles, folder = '.') {
  const plugin = plugins.find(({ name }) => !leavesLinks(name, files, folder));
  return plugin && (plugin.name ? `the plugin "${plugin.name}"` : 'a plugin in the config');
}

/** Returns the major version of a package that the nearest `package.json` declares, unless it leaves that open. */
export function majorVersionOf(files: SiteFiles, name: string): number | undefined {
  const range = dependenciesOf(files).get(name) ?? dependenciesOf(files, '../package.json').get(name);
  const major = /^[~^=v]?(\d+)[^|]*$/.exec(range ?? '')?.[1];
  return major === undefined ? undefined : Number(major);
}

const isDraft = (page: Page) => page.setting('draft').value === true;

/** Says why a link to a draft is dead. A draft itself is read only while developing, when the other drafts are there. */
export const refusesDraft = (target: Page, _: unknown, from: Page): string | undefined =>
  /\.mdx?$/.test(target.path) && isDraft(target) && !isDraft(from)
    ? 'it is a draft, which the build leaves out'
    : undefined;

/** Returns a route or link without its last slash. That of a page folder itself is `.`. */
export const withoutSlash = (url: string): string => (url === '/' ? url : url.replace(/\/$/, '') || '.');

/** Returns the file that a path names from a page, for a host at which `..` stops at the top of the page folder. */
export function besideWithin(written: string, { path, name }: Page): string[] {
  const inside = plainFolder(written.startsWith('/') ? written : `/${folderOf(name)}/${written}`);
  return [path.slice(0, -name.length) + inside.slice(1)];
}

/** Returns a last lookup that says why a link to a picture or download beside the pages is dead. */
export const notCopiedOutside = (folder: string): Lookup<never> => ({
  by: 'file',
  when: ({ kind, path }) => kind === 'link' && !/\.(?:mdx?|markdown|mdoc|html)$/.test(path),
  refuses: () => `the build copies a linked file only from "${folder}"`,
});
