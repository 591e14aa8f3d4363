import type { Setting, SiteSource } from '../host.ts';

export const FORMATS = ['toml', 'yaml', 'yml', 'json'];

/** Hugo's settings may be spread over many files. One in `config/_default` holds the key that it is named after. */
export class HugoConfig {
  readonly files: { path: string; key: string; settings: Setting }[];

  constructor(site: SiteSource) {
    const main = ['hugo', 'config']
      .flatMap((name) => FORMATS.map((format) => `${name}.${format}`))
      .find((name) => site.kind(name));
    const others = site.list('config/_default').filter((name) => /\.(?:toml|ya?ml|json)$/.test(name));
    this.files = [...(main ? [main] : []), ...others.map((name) => `config/_default/${name}`)].map((path) => ({
      path,
      key: /([^/.]+)[^/]*$/.exec(path)?.[1]?.replace(/^(?:hugo|config)$/, '') ?? '',
      settings: site.settings(path),
    }));
  }

  /** Every value that the files give a key. */
  all(key: string): Setting[] {
    const values = this.files.map(({ key: own, settings }) =>
      own.toLowerCase() === key.toLowerCase() && !settings.at(key).exists ? settings : settings.at(key),
    );
    return values.filter(
      ({ exists }, index) => exists && ['', key.toLowerCase()].includes(this.files[index]?.key.toLowerCase() ?? ''),
    );
  }

  get(key: string): Setting | undefined {
    return this.all(key)[0];
  }

  /** The entries of a mapping, from all files. */
  entries(key: string): Setting[] {
    return this.all(key).flatMap(({ children }) => children);
  }
}
