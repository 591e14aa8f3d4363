import type { Page, Setting } from '../kit/index.ts';

const STYLES: Readonly<Record<string, string>> = {
  date: '/:categories/:year/:month/:day/:title:output_ext',
  pretty: '/:categories/:year/:month/:day/:title/',
  ordinal: '/:categories/:year/:y_day/:title:output_ext',
  weekdate: '/:categories/:year/:week/:short_day/:title:output_ext',
  none: '/:categories/:title:output_ext',
};

const slugOf = (text: string) => text.replace(/[^\p{L}\p{M}\p{N}._~!$&'()+,;=@]+/gu, '-').replace(/^-|-$/g, '');

/** What the `defaults` of the config give a file; the last that fits wins. */
function defaultOf(config: Setting, key: string, name: string, type: string): Setting | undefined {
  const fits = (scope: Setting) =>
    name.startsWith(scope.at('path').text?.replace(/^\.?\/?|\*.*/g, '') ?? '') &&
    (scope.at('type').text ?? type) === type;
  return config
    .at('defaults')
    .children.findLast((each) => each.at('values', key).exists && fits(each.at('scope')))
    ?.at('values', key);
}

/** A page's URL by its `permalink` or that of its collection, then those that redirect to it. */
export function routeOf(page: Page, config: Setting): string[] {
  const stem = page.stem.replace(new RegExp(`^${config.at('collections_dir').text?.replace(/\W/g, '.') ?? '\0'}/`), '');
  const [, above = '', collection, inner = stem] = /^((?:.*\/)?(?=_posts\/)|)_([^/]+)\/(.+)$/.exec(stem) ?? [];
  const settings = config.at('collections', collection ?? '');
  const isOutput =
    collection === undefined ? !/(?:^|\/)_/.test(stem) : collection === 'posts' || settings.at('output').value === true;
  if (!isOutput) return [];
  const style = config.at('permalink').text ?? 'date';
  const sitewide = STYLES[style] ?? style;
  const ending = sitewide.endsWith('/') ? '/' : ':output_ext';
  const own = (key: string) =>
    page.setting(key).exists ? page.setting(key) : defaultOf(config, key, page.name, collection ?? 'pages');
  const isIndex = /(?:^|\/)(?:index|README)$/.test(inner);
  const usual =
    collection === 'posts'
      ? sitewide
      : collection
        ? `/:collection/:path${ending}`
        : `/:path/${isIndex ? '' : `:basename${ending}`}`;
  const pattern = own('permalink')?.text ?? settings.at('permalink').text ?? usual;
  const [, year, month, day, name = ''] = /(?:(\d{4})-(\d\d?)-(\d\d?)-)?([^/]*)$/.exec(inner) ?? [];
  const title = slugOf(page.setting('slug').text ?? name);
  // A date in the front matter may fall on another day in the site's time zone.
  const date = page.setting('date').exists ? {} : { year, month: month?.padStart(2, '0'), day: day?.padStart(2, '0') };
  const hasCategories = above !== '' || own('categories')?.exists || own('category')?.exists;
  const values: Record<string, string | undefined> = {
    ...{
      ...date,
      title,
      slug: title.toLowerCase(),
      name: slugOf(name).toLowerCase(),
      basename: name,
      collection,
      output_ext: '.html',
    },
    ...{ categories: hasCategories ? '**' : '', path: collection ? inner : inner.replace(/[^/]*$/, '') },
  };
  const url = pattern.replace(/:(output_ext|[a-z_]+)/g, (_, token: string) => values[token] ?? '*');
  const asIndex = isIndex ? [url.replace(/\/index\/$/, '/'), stem] : [];
  return [url, ...asIndex, ...page.setting('redirect_from').texts];
}
