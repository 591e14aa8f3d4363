import { type PageSyntax, paths, remember, type Site } from '@kblint/core';
import { GITHUB_SYNTAX, isAttachment, isMarkdown } from '@kblint/markdown';
import { dependenciesOf } from '../kit/index.ts';
import { type Disk, Files } from '../site/site-files.ts';
import { FEWEST_TARGETS, sampleOf, sampleWikiLinks } from './sample.ts';
import { slipFinder } from './slips.ts';

const MDX_COMPILER = /^(?:@mdx-js\/|@next\/mdx$|next-mdx-remote|mdx-bundler$|gatsby-plugin-mdx$|@astrojs\/mdx$)/;
const MDX: PageSyntax = {
  dialect: 'mdx',
  generated: true,
  extensions: ['heading-ids', 'html-comments', 'colon-fences'],
};

function namesNotes(disk: Disk, folder: string, root: string): boolean {
  const nameOf = (path: string) => paths.basename(`/${path.trim()}`).replace(/\.md$/, '').normalize().toLowerCase();
  const names = sampleOf(disk.filesUnder(folder).filter(isMarkdown))
    .flatMap((path) => sampleWikiLinks(disk.readText(path)))
    .map(({ path }) => nameOf(path));
  if (names.length < FEWEST_TARGETS) return false;
  const files = new Set(
    disk
      .filesUnder(root)
      .filter((path) => isMarkdown(path) || isAttachment(path))
      .map(nameOf),
  );
  if (names.filter((name) => files.has(name)).length >= FEWEST_TARGETS) return true;
  // Without a vault there are no such links to report, so a misspelling must not take its evidence away.
  const meantBy = slipFinder(files);
  return names.filter((name) => files.has(name) || meantBy(name).length > 0).length >= FEWEST_TARGETS;
}

const compilesMdx = (disk: Disk, folder: string) =>
  [...dependenciesOf(new Files(disk, folder)).keys()].some((name) => MDX_COMPILER.test(name));

/** This is a repository, or what is left of it beside the sites in it. */
export class PlainSite implements Site {
  readonly flavor = 'github';
  readonly #disk: Disk;
  readonly #owns: (path: string) => boolean;
  readonly #vaults = new Map<string, boolean>();
  readonly #syntaxes = new Map<string, PageSyntax>();

  constructor(
    readonly root: string,
    /** Nothing is inferred where the config says that GitHub is the host. */
    readonly infers: boolean,
    disk: Disk,
    owns: (path: string) => boolean,
  ) {
    this.#disk = disk;
    this.#owns = owns;
  }

  owns(path: string): boolean {
    return this.#owns(path);
  }

  /** Returns the folder that is sampled for a file: its top one, so that a site is not drowned in a large repository. */
  scopeOf(path: string): string {
    const [top = '', deeper] = paths.relative(this.root, path).split('/');
    return deeper === undefined || top === '..' ? this.root : paths.join(this.root, top);
  }

  /** Tells whether `[[name]]` names files, as in a vault whose settings are not in the repository. */
  #isVault(folder: string): boolean {
    return remember(this.#vaults, folder, () => namesNotes(this.#disk, folder, this.root));
  }

  syntaxOf(path: string): PageSyntax {
    if (!this.infers) return GITHUB_SYNTAX;
    const scope = this.scopeOf(path);
    return remember(this.#syntaxes, scope, () => ({
      ...GITHUB_SYNTAX,
      extensions: [...(GITHUB_SYNTAX.extensions ?? []), 'likely-wiki-links'],
      isVault: () => this.#isVault(scope) || this.#isVault(this.root),
    }));
  }

  /** A package that has an MDX compiler may put the Markdown in its folders through it. */
  publisherOf(path: string): PageSyntax | undefined {
    if (/^(?:readme|changelog|contributing)\.md$/i.test(paths.basename(path))) return undefined;
    for (let folder = paths.dirname(path); folder !== this.root && paths.isInside(this.root, folder); ) {
      folder = paths.dirname(folder);
      if (this.#disk.view(compilesMdx, folder)) return MDX;
    }
    return undefined;
  }
}
