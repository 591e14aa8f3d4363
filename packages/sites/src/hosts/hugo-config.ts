import type { Setting, SiteSource } from '../kit/index.ts';

export const FORMATS = ['toml', 'yaml', 'yml', 'json'];

/** Hugo's settings may be spread over many files. One in `config/_default` holds the key that it is named after. */
export class HugoConfig {
  readonly files: { path: string; key: string; language?: string; settings: Setting }[];

  constructor(site: SiteSource) {
    const main = ['hugo', 'config']
      .flatMap((name) => FORMATS.map((format) => `${name}.${format}`))
      .find((name) => site.kind(name));
    const others = site.list('config/_default').filter((name) => /\.(?:toml|ya?ml|json)$/.test(name));
    this.files = [...(main ? [main] : []), ...others.map((name) => `config/_default/${name}`)].map((path) => ({
      path,
      key: /([^/.]+)[^/]*$/.exec(path)?.[1]?.replace(/^(?:hugo|config)$/, '') ?? '',
      language: /\/[^/.]+\.([\w-]+)\.\w+$/.exec(path)?.[1],
      settings: site.settings(path),
    }));
  }

  /** Every value that the files give a key, for the site as a whole. */
  all(key: string): Setting[] {
    return this.files.flatMap(({ key: own, language, settings }) => {
      const isNamed = own.toLowerCase() === key.toLowerCase();
      const value = isNamed && !settings.at(key).exists ? settings : settings.at(key);
      return value.exists && !language && (isNamed || own === '') ? value : [];
    });
  }

  /** The settings of each language, by its name in lower case. */
  get languages(): Map<string, Setting> {
    const apart = this.files.flatMap(({ key, language, settings }) =>
      key === 'languages' && language ? [[language, settings] as const] : [],
    );
    const all = [...this.entries('languages').map((each) => [each.key, each] as const), ...apart];
    return new Map(all.map(([name, settings]) => [name.toLowerCase(), settings]));
  }

  get(key: string): Setting | undefined {
    return this.all(key)[0];
  }

  /** The entries of a mapping, from all files. */
  entries(key: string): Setting[] {
    return this.all(key).flatMap(({ children }) => children);
  }
}
