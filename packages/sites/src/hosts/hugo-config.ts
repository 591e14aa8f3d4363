import { nameOf, type Setting, type SiteSource } from '../kit/index.ts';

/** Returns each name with the endings that Hugo reads settings from. */
export const withFormats = (...names: string[]): string[] =>
  names.flatMap((name) => ['toml', 'yaml', 'yml', 'json'].map((format) => `${name}.${format}`));

/** A mount puts a folder of the site, or of a module, into `content`, `static` or another of Hugo's trees. */
export interface Mount {
  folder: string;
  kind: string;
  url: string;
  language?: string;
  /** The folder is in the repository. */
  isHere: boolean;
  isImported: boolean;
}

function mountAt(site: SiteSource, mount: Setting): Mount {
  const [kind = '', ...below] = mount.at('target').text?.split('/') ?? [];
  const folder = mount.at('source').text ?? '';
  const language = mount.at('lang').text ?? mount.at('sites', 'matrix', 'languages').texts[0];
  const isImported = mount.keys.includes('imports');
  return {
    folder,
    kind,
    url: `/${below.join('/')}`,
    language,
    isImported,
    isHere: !isImported && site.kind(folder) === 'folder',
  };
}

/** Hugo's settings may be spread over many files. One in `config/_default` holds the key that it is named after. */
export class HugoConfig {
  readonly files: { path: string; key: string; language?: string; settings: Setting }[];
  /** The settings of each language are keyed by its name in lower case. */
  readonly languages: Map<string, Setting>;
  readonly languageNames: string[];
  readonly mounts: Mount[];
  /** These themes lie in the repository. */
  readonly themes: string[];
  readonly hasTheme: boolean;
  readonly layouts: string[];
  readonly linkHook: string | undefined;

  constructor(site: SiteSource) {
    const main = withFormats('hugo', 'config').filter((name) => site.kind(name));
    const others = site.list('config/_default').filter((name) => /\.(?:toml|ya?ml|json)$/.test(name));
    this.files = [...main.slice(0, 1), ...others.map((name) => `config/_default/${name}`)].map((path) => {
      const [key = '', language] = nameOf(path).split('.').slice(0, -1);
      return { path, key: key === 'hugo' || key === 'config' ? '' : key, language, settings: site.settings(path) };
    });
    const apart = this.files.flatMap(({ key, language, settings }) =>
      key === 'languages' && language ? [[language, settings] as const] : [],
    );
    const languages = [...this.entries('languages').map((each) => [each.key, each] as const), ...apart];
    this.languages = new Map(languages.map(([name, settings]) => [name.toLowerCase(), settings]));
    this.languageNames = [...this.languages.keys(), 'en'];
    const module = this.get('module');
    this.mounts = (module?.find('mounts') ?? []).flatMap(({ children }) => children).map((each) => mountAt(site, each));
    this.themes = site.list('themes').map((name) => `themes/${name}`);
    this.hasTheme = this.get('theme') !== undefined || module?.at('imports').exists === true;
    this.layouts = ['layouts', ...this.themes.map((folder) => `${folder}/layouts`)];
    this.linkHook = this.layouts
      .flatMap((each) => [`${each}/_markup/render-link.html`, `${each}/_default/_markup/render-link.html`])
      .find((path) => site.kind(path));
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
