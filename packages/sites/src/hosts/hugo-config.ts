import { dependenciesOf, nameOf, type Setting, type SiteSource } from '../kit/index.ts';
import { type Mount, mountsOf } from './hugo-mounts.ts';

/** Returns each name with the endings that Hugo reads settings from. */
export const withFormats = (...names: string[]): string[] =>
  names.flatMap((name) => ['toml', 'yaml', 'yml', 'json'].map((format) => `${name}.${format}`));

/** This takes 122 from `HUGO_VERSION = "0.122.0"` and from `^0.122`. */
const minorOf = (version = '') => Number(/\b0\.(\d+)/.exec(version)?.[1]) || undefined;

/** Hugo's settings may be spread over many files. One in `config/_default` holds the key that it is named after. */
export class HugoConfig {
  readonly files: { path: string; key: string; language?: string; settings: Setting }[];
  /** The settings of each language are keyed by its name in lower case. */
  readonly languages: Map<string, Setting>;
  readonly languageNames: string[];
  readonly mounts: Mount[];
  /** These mounts of content lie in the repository. */
  readonly content: Mount[];
  readonly mainLanguage: string;
  /** These are the names of its themes and the paths of its modules. */
  readonly imports: string[];
  /** These themes lie in the repository. */
  readonly themes: string[];
  readonly layouts: string[];
  /** This is the middle number of Hugo's version, if the site declares one. */
  readonly version: number | undefined;

  constructor(site: SiteSource) {
    const main = withFormats('hugo', 'config').filter((name) => site.kind(name));
    const others = site.list('config/_default').filter((name) => /\.(?:toml|ya?ml|json)$/.test(name));
    this.files = [...main.slice(0, 1), ...others.map((name) => `config/_default/${name}`)].map((path) => {
      // A script that writes a config file leaves only its template in the repository.
      const [key = '', language] = nameOf(path)
        .replace(/[-.]template\b/, '')
        .split('.')
        .slice(0, -1);
      return { path, key: key === 'hugo' || key === 'config' ? '' : key, language, settings: site.settings(path) };
    });
    const apart = this.files.flatMap(({ key, language, settings }) =>
      key === 'languages' && language ? [[language, settings] as const] : [],
    );
    const languages = [...this.entries('languages').map((each) => [each.key, each] as const), ...apart];
    this.languages = new Map(languages.map(([name, settings]) => [name.toLowerCase(), settings]));
    this.languageNames = [...this.languages.keys(), 'en'];
    this.mainLanguage = this.get('defaultContentLanguage')?.text?.toLowerCase() ?? 'en';
    const module = this.get('module');
    const modules = module?.at('imports').children.flatMap((each) => each.at('path').texts) ?? [];
    this.imports = [...(this.get('theme')?.texts ?? []), ...modules];
    this.themes = site
      .list('themes')
      .map((name) => `themes/${name}`)
      .filter((folder) => site.list(folder).length > 0);
    this.layouts = ['layouts', ...this.themes.map((folder) => `${folder}/layouts`)];
    const folders = [...this.languages].map(([language, each]) => ({ language, folder: each.at('contentDir').text }));
    this.mounts = mountsOf(site, module, [...folders, { folder: this.get('contentDir')?.text ?? 'content' }]);
    this.content = this.mounts.filter(({ tree, isHere }) => tree === 'content' && isHere);
    const packages = dependenciesOf(site);
    this.version = minorOf(
      site.settings('netlify.toml').first('HUGO_VERSION').text ??
        packages.get('hugo-extended') ??
        module?.at('hugoVersion', 'max').text,
    );
  }

  /** Returns what the URLs of a language start with, such as `de/`. */
  prefixOf(language = this.mainLanguage): string {
    return language !== this.mainLanguage || this.isOn('defaultContentLanguageInSubdir') ? `${language}/` : '';
  }

  /** Tells whether a switch is on. */
  isOn(key: string): boolean {
    return this.get(key)?.value === true;
  }

  /** Returns every value that the files give a key, for the site as a whole. */
  all(key: string): Setting[] {
    return this.files.flatMap(({ key: own, language, settings }) => {
      const isNamed = own.toLowerCase() === key.toLowerCase();
      const value = isNamed && !settings.at(key).exists ? settings : settings.at(key);
      return value.exists && !language && (isNamed || own === '') ? value : [];
    });
  }

  get(key: string): Setting | undefined {
    return this.all(key)[0];
  }

  /** Returns the entries of a mapping, from all files. */
  entries(key: string): Setting[] {
    return this.all(key).flatMap(({ children }) => children);
  }
}
