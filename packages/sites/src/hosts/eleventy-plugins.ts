import { dependenciesOf, type Setting, type SiteFiles, type Slugs, withoutAccents } from '../kit/index.ts';

/** These packages leave the targets of links and the ids of headings alone, or are modelled here. */
const KNOWN =
  /^(?:@11ty\/(?:eleventy(?:-(?:img|navigation|plugin-(?:rss|syntaxhighlight|bundle|directory-output)))?)|markdown-it-(?:abbr|anchor|attrs|container|deflist|emoji|footnote|mark|sub|sup|table-of-contents|task-lists))$/;

/** These calls let a script change the HTML as it likes. */
const REWRITING_CALLS = ['addTransform', 'addPreprocessor', 'addExtension', 'addPosthtmlPlugin'];

/** This fits `md.renderer.rules.link_open` and `md.core.ruler.push`, by which a script has its own say in Markdown. */
const OWN_RULE = /\brules\.(?:link_open|heading_open|image)\b|\bruler\.|\bnormalizeLink\b/;

/** This fits `../shared.js` and `@tea/eleventy-config`, either of which may set up anything. */
const SHARED_CONFIG = /^\.\.\/|(?:eleventy|11ty).*(?:config|preset|theme)/;

/** This is a config script together with the files of the site that it imports. */
export class EleventyScripts {
  readonly all: Setting[];
  /** It has code that may rewrite links, give ids or make files, and that kblint does not model. */
  readonly isOpen: boolean;

  constructor(
    private readonly files: SiteFiles,
    path: string,
  ) {
    const config = files.settings(path);
    const own = config.imports
      .filter((name) => name.startsWith('./'))
      .flatMap((name) => [name, `${name}.js`, `${name}/index.js`].find((each) => files.kind(each) === 'file') ?? []);
    this.all = [config, ...own.map((each) => files.settings(each))];
    this.isOpen =
      this.#plugins.some((call) => !KNOWN.test(call.at(0).module ?? '')) ||
      this.calls('setLibrary').some((call) => !call.at(1).module?.startsWith('markdown-it')) ||
      REWRITING_CALLS.some((name) => this.calls(name).length > 0) ||
      OWN_RULE.test(files.text(path)) ||
      config.imports.some((name) => SHARED_CONFIG.test(name)) ||
      own.length > 0;
  }

  calls(name: string): Setting[] {
    return this.all.flatMap((script) => script.calls(name));
  }

  get #plugins(): Setting[] {
    return [...this.calls('addPlugin'), ...this.calls('use')];
  }

  /** Returns the options of a plugin that is on, by its package or the name that it is exported under. */
  plugin(name: RegExp): Setting | undefined {
    return this.#plugins.find((call) => name.test(`${call.at(0).module} ${call.at(0).exported}`))?.at(1);
  }

  /** Returns the rules for the ids of headings, which have none unless a plugin gives them. */
  get ids(): Slugs | 'own' | 'loose' | 'none' {
    const anchor = this.plugin(/^markdown-it-anchor /);
    const options = anchor ?? this.plugin(/IdAttributePlugin$/);
    if (!options) return this.isOpen || dependenciesOf(this.files).has('anchor-js') ? 'loose' : 'none';
    const given = options.at('slugify');
    if (given.exists || options.isComputed) return 'own';
    return anchor
      ? { slug: (title) => title.trim().toLowerCase().replace(/\s+/g, '-'), repeatSeparator: '-' }
      : { slug: slugify, repeatSeparator: '-', firstRepeat: 2, htmlHeadings: true };
  }
}

const SPELLED_OUT: Readonly<Record<string, string>> = {
  '&': ' and ',
  ä: 'ae',
  ö: 'oe',
  ü: 'ue',
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
};

/** Eleventy's `slugify` filter keeps ASCII letters and digits, and joins `'s` and `'t` to their word. */
const slugify = (title: string) =>
  withoutAccents(title.toLowerCase().replace(/./gu, (letter) => SPELLED_OUT[letter] ?? letter))
    .replace(/(?<=\w)'(?=[st](?:\s|$))/g, '')
    .replace(/[^a-z\d]+/g, '-')
    .replace(/^-|-$/g, '');
