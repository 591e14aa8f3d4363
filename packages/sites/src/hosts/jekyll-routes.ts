import { fillPermalink, folderOf, nameOf, type Page, type Setting, splitDate } from '../kit/index.ts';

const STYLES: Readonly<Record<string, string>> = {
  date: '/:categories/:year/:month/:day/:title:output_ext',
  pretty: '/:categories/:year/:month/:day/:title/',
  ordinal: '/:categories/:year/:y_day/:title:output_ext',
  weekdate: '/:categories/:year/:week/:short_day/:title:output_ext',
  none: '/:categories/:title:output_ext',
};

const slugOf = (text: string) => text.replace(/[^\p{L}\p{M}\p{N}._~!$&'()+,;=@]+/gu, '-').replace(/^-|-$/g, '');

/** Returns what the config's `defaults` give a file. The longest path wins, then one with a type, then the last. */
function defaultOf(config: Setting, key: string, name: string, type: string): Setting | undefined {
  const pathOf = (each: Setting) => each.at('scope', 'path').text?.replace(/^\.?\/?|\*.*/g, '') ?? '';
  const typeOf = (each: Setting) => each.at('scope', 'type').text;
  const rank = (each: Setting) => 2 * pathOf(each).length + Number(typeOf(each) !== undefined);
  return config
    .at('defaults')
    .children.filter(
      (each) => each.at('values', key).exists && name.startsWith(pathOf(each)) && (typeOf(each) ?? type) === type,
    )
    .sort((a, b) => rank(a) - rank(b))
    .at(-1)
    ?.at('values', key);
}

/** This takes apart `_guides/digging` and `news/_posts/2024-03-01-thaw`. Only posts may lie below a folder. */
const IN_COLLECTION = /^((?:.*\/)?(?=_posts\/)|)_([^/]+)\/(.+)$/;

/** The plugin that makes front matter optional passes over these files at the top. */
const PROJECT_FILE = /^(?:README|LICEN[CS]E|COPYING|CODE_OF_CONDUCT|CONTRIBUTING|(?:ISSUE|PULL_REQUEST)_TEMPLATE)$/i;

/** Tells whether a file has front matter, without which plain Jekyll only copies it. */
export const hasFrontMatter = ({ text }: Page): boolean => text.startsWith('---');

/** Tells whether a file is one of a collection's, as a post is. */
export const isInCollection = ({ name }: Page): boolean => /(?:^|\/)_[^/]+\//.test(name);

const hasIndexBeside = ({ files, path }: Page) =>
  files.list(folderOf(path)).some((name) => /^index\.(?:md|markdown|x?html?)$/i.test(name));

/** Returns a page's URL by its `permalink` or that of its collection, then those that redirect to it. */
export function routeOf(page: Page, config: Setting, plugins: readonly string[]): string[] {
  const collections = `${config.at('collections_dir').text}/`;
  const stem = page.stem.startsWith(collections) ? page.stem.slice(collections.length) : page.stem;
  const [, above = '', collection, inner = stem] = IN_COLLECTION.exec(stem) ?? [];
  const settings = config.at('collections', collection ?? '');
  const isOutput =
    collection === undefined ? !/(?:^|\/)_/.test(stem) : collection === 'posts' || settings.at('output').value === true;
  if (!isOutput) return [];
  const isReadme =
    plugins.includes('jekyll-readme-index') &&
    !collection &&
    /^readme$/i.test(nameOf(stem)) &&
    (!hasFrontMatter(page) || config.at('readme_index', 'with_frontmatter').value === true) &&
    !hasIndexBeside(page);
  const isCopied = collection !== 'posts' && !hasFrontMatter(page);
  const copy = isCopied ? [collection ? `${collection}/${inner}${page.name.slice(page.stem.length)}` : page.name] : [];
  const isOptional =
    plugins.includes('jekyll-optional-front-matter') &&
    !collection &&
    !/\.html?$/.test(page.name) &&
    (!PROJECT_FILE.test(stem) || config.at('include').texts.includes(page.name));
  if (isCopied && !isReadme && !isOptional) return copy;
  const style = config.at('permalink').text ?? 'date';
  const sitewide = STYLES[style] ?? style;
  const ending = sitewide.endsWith('/') ? '/' : ':output_ext';
  const own = (key: string) =>
    page.setting(key).exists ? page.setting(key) : defaultOf(config, key, page.name, collection ?? 'pages');
  const isIndex = isReadme || nameOf(inner) === 'index';
  const usual =
    collection === 'posts'
      ? sitewide
      : collection
        ? `/:collection/:path${ending}`
        : `/:path/${isIndex ? '' : `:basename${ending}`}`;
  const pattern = own('permalink')?.text ?? settings.at('permalink').text ?? usual;
  const { rest, ...posted } = splitDate(nameOf(inner));
  const name = rest || nameOf(inner);
  const title = slugOf(page.setting('slug').text ?? name);
  // A date in the front matter may fall on another day in the site's time zone.
  const date = page.setting('date').exists ? {} : posted;
  const hasCategories = above !== '' || own('categories')?.exists || own('category')?.exists;
  const url = fillPermalink(pattern, {
    ...date,
    title,
    slug: title.toLowerCase(),
    name: slugOf(name).toLowerCase(),
    basename: name,
    collection,
    output_ext: '.html',
    categories: hasCategories ? '**' : '',
    path: collection ? inner : inner.replace(/[^/]*$/, ''),
  });
  const redirects = plugins.includes('jekyll-redirect-from') ? page.setting('redirect_from').texts : [];
  // For `/about`, Jekyll writes `about.html`.
  const withFile = (each: string) => (/\/$|\.html$/.test(each) ? each : [each, `${each}.html`]);
  return [...[url, ...redirects].flatMap(withFile), ...copy];
}
