import { type PageSyntax, paths, type Site } from '@kblint/core';
import { GITHUB_SYNTAX, isMarkdown } from '@kblint/markdown';
import type { Disk } from '../site/site-files.ts';
import { proseOf, sampleOf } from './sample.ts';

const WIKI_NAME = /\[\[([^[\]|#\n]+)(?:[|#][^[\]\n]*)?\]\]/g;
const FEWEST_WIKI_LINKS = 3;
const MDX_COMPILER =
  /"(?:@mdx-js\/[\w-]+|@next\/mdx|next-mdx-remote[\w-]*|mdx-bundler|gatsby-plugin-mdx|@astrojs\/mdx)"\s*:/;
const MDX: PageSyntax = {
  dialect: 'mdx',
  generated: true,
  extensions: ['heading-ids', 'html-comments', 'colon-fences'],
};

/** A repository, or what is left of it beside the sites in it. */
export class PlainSite implements Site {
  readonly flavor = 'github';
  readonly #disk: Disk;
  readonly #owns: (path: string) => boolean;
  readonly #known = new Map<string, boolean>();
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

  /** The folder that is sampled for a file: its top one, so that a site is not drowned in a large repository. */
  scopeOf(path: string): string {
    const [top = '', deeper] = paths.relative(this.root, path).split('/');
    return deeper === undefined || top === '..' ? this.root : paths.join(this.root, top);
  }

  #remember(key: string, compute: () => boolean): boolean {
    if (!this.#known.has(key)) this.#known.set(key, compute());
    return this.#known.get(key) === true;
  }

  /** Whether `[[name]]` mostly names a file, as in a vault whose settings are not in the repository. */
  #isVault(folder: string): boolean {
    return this.#remember(`vault ${folder}`, () => {
      const disk = this.#disk;
      const nameOf = (path: string) => paths.basename(`/${path.trim()}`).replace(/\.md$/, '').normalize().toLowerCase();
      const texts = sampleOf(disk.filesUnder(folder).filter(isMarkdown)).map((path) => disk.readText(path) ?? '');
      const names = texts
        .filter((text) => text.includes('[['))
        .flatMap((text) =>
          Array.from(proseOf(text).matchAll(WIKI_NAME), ([, name = '']) => nameOf(name.replace(/\\$/, ''))),
        );
      if (names.length < FEWEST_WIKI_LINKS) return false;
      const files = new Set(disk.filesUnder(this.root).map(nameOf));
      return 2 * names.filter((name) => files.has(name)).length > names.length;
    });
  }

  syntaxOf(path: string): PageSyntax {
    if (!this.infers) return GITHUB_SYNTAX;
    const scope = this.scopeOf(path);
    const syntax = this.#syntaxes.get(scope) ?? {
      ...GITHUB_SYNTAX,
      extensions: [...(GITHUB_SYNTAX.extensions ?? []), 'likely-wiki-links'],
      isVault: () => this.#isVault(scope) || this.#isVault(this.root),
    };
    this.#syntaxes.set(scope, syntax);
    return syntax;
  }

  /** A package that has an MDX compiler may put the Markdown in its folders through it. */
  publisherOf(path: string): PageSyntax | undefined {
    if (/^(?:readme|changelog|contributing)\.md$/i.test(paths.basename(path))) return undefined;
    for (let folder = paths.dirname(path); folder !== this.root && paths.isInside(this.root, folder); ) {
      folder = paths.dirname(folder);
      const manifest = paths.join(folder, 'package.json');
      if (
        this.#disk.kind(manifest) &&
        this.#remember(manifest, () => MDX_COMPILER.test(this.#disk.readText(manifest) ?? ''))
      )
        return MDX;
    }
    return undefined;
  }
}
