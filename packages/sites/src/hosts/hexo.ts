import type { Link, Page, Setting, Slugs } from '../kit/index.ts';
import {
  defineHost,
  dependenciesOf,
  escapeRegExp,
  fillPermalink,
  matchesGlobs,
  nameOf,
  parentsOf,
  plainFolder,
  smartPunctuation,
  splitDate,
  withoutAccents,
} from '../kit/index.ts';

/** This fits `_parts/a.md` and `a/.b`, which Hexo leaves out. */
const HIDDEN = /(?:^|\/)[_.]/;
/** This fits runs of spaces and of ASCII's punctuation. */
const SEPARATORS = /[\s!-/:-@[-`{-~]+/g;
/** This fits `:year` and `:i_month` in a pattern. */
const TOKEN = /:[a-z_]+/gi;
const FILE_NAME = /\.\w+$/;
const RENDERED = /\.(?:md|markdown|html|ejs|njk|pug)$/;
/** This fits `hexo-asset-image` and `hexo-filter-link-post`, but not `hexo-abbrlink`, which only makes permalinks. */
const LINK_PLUGIN = /^hexo-(?:.*-)?(?:assets?|links?|relative|obsidian|typora)(?:-|$)/;
/** A script of the site gets at links through one of these filters. */
const FILTER = /_post_render|after_render:html|marked:\w+/;

const slugize = (text: string) => withoutAccents(text).replace(SEPARATORS, '-').replace(/^-|-$/g, '');

function markedIds(marked: Setting): Slugs {
  const slug = (title: string, source: string) => {
    // Code keeps its straight quotes, and loses what looks like a tag.
    for (const [, code = ''] of source.matchAll(/`+ ?(.+?) ?`+/g))
      title = title.replace(code, code.replace(/<\S[^>]*>/g, '').replace(SEPARATORS, ' '));
    const id = slugize(marked.at('smartypants').value === false ? title : smartPunctuation(title));
    return [id, id.toLowerCase(), id.toUpperCase()][Number(marked.at('modifyAnchors').value ?? 0)] ?? id;
  };
  return { slug, repeatSeparator: '-' };
}

/** In themes such as NexT, `{% tabs Tea time %}` makes the ids `tea-time`, `tea-time-1` and so on. */
const isTabId = (id: string, { text }: Page) =>
  Array.from(text.matchAll(/\{%\s*(?:sub)*tabs\s+([^,%]+)/g), ([, name = '']) => slugize(name).toLowerCase()).some(
    (name) => [id, id.replace(/-\d+$/, '')].includes(name),
  );

/** Returns what `new_post_name` reads in a post's name. The `title` is its slug. */
function readName(stem: string, config: Setting): { title: string; [key: string]: string } {
  const pattern = config.at('new_post_name').text?.replace(FILE_NAME, '') ?? ':title';
  const keys = Array.from(pattern.matchAll(TOKEN), ([token]) => token.slice(1));
  const source = escapeRegExp(pattern).replace(TOKEN, (token) => (/year|month|day/.test(token) ? '(\\d+)' : '(.+?)'));
  const values = new RegExp(`^${source}$`).exec(stem)?.slice(1) ?? [];
  return { title: slugize(stem), ...Object.fromEntries(values.map((value, index) => [keys[index], value])) };
}

function postUrl(post: Page, config: Setting, stem = post.stem): string | undefined {
  if (post.setting('published').value === false) return undefined;
  const pattern = config.at('permalink').text ?? ':year/:month/:day/:title/';
  const own = Object.fromEntries(pattern.split(/\W/).map((key) => [key, post.setting(key).value?.toString()]));
  const named = readName(stem, config);
  const date = post.setting('date').text?.replaceAll('/', '-');
  const { year, month, day } = splitDate(date ?? fillPermalink(':year-:month-:day', named));
  const dates = { year, month, day, i_month: month?.replace(/^0/, ''), i_day: day?.replace(/^0/, '') };
  const values = { ...own, ...named, ...dates, name: nameOf(named.title), category: '**' };
  return post.setting('permalink').text ?? fillPermalink(pattern, values);
}

export default defineHost<'post' | 'asset'>({
  name: 'hexo',
  markers: ['_config.yml'],
  describe(site) {
    const config = site.settings('_config.yml');
    const signs = [config.at('source_dir'), config.at('new_post_name'), site.settings('package.json').at('hexo')];
    if (site.marker && !signs.some(({ exists }) => exists)) return undefined;
    const folder = (key: string, usual: string) => plainFolder(config.at(key).text ?? usual);
    const listed = (key: string, name: string) => matchesGlobs(config.at(key).texts, { fromTop: true })(name);
    const source = folder('source_dir', 'source');
    const posts = `${source}/_posts`;
    const theme = `themes/${folder('theme', 'landscape')}`;
    const packages = dependenciesOf(site);
    const has = (pattern: RegExp) => [...packages.keys()].find((name) => pattern.test(name));
    const isMarked = !has(/^hexo-renderer-.*(?:markdown|kramed|pandoc)/);
    const marked = config.at('marked');
    // Version 5 of the renderer made `prependRoot` the default.
    const isOldMarked = /^\D*[0-4]\./.test(packages.get('hexo-renderer-marked') ?? '');
    const prependsRoot = isMarked && (marked.at('prependRoot').value ?? !isOldMarked) === true;
    const isRootedImage = ({ kind, syntax }: Link) => prependsRoot && kind === 'image' && syntax !== 'html';
    const hasAssets = config.at('post_asset_folder').value === true;
    const findsAssets = hasAssets && marked.at('postAsset').value === true;
    const plugin = has(LINK_PLUGIN) ?? site.under('scripts').find((path) => FILTER.test(site.text(path)));
    const lists = Object.entries({
      index: plainFolder(`/${config.at('index_generator', 'path').text ?? ''}`).replace(/\/$/, ''),
      archive: `/${escapeRegExp(folder('archive_dir', 'archives'))}(?:/\\d+)*`,
      tag: `/${escapeRegExp(folder('tag_dir', 'tags'))}/[^/]+`,
      category: `/${escapeRegExp(folder('category_dir', 'categories'))}/.+`,
    }).flatMap(([kind, urls]) => (has(new RegExp(`^hexo-generator-${kind}`)) ? urls : []));
    const routePage = (page: Page) => {
      if (!RENDERED.test(page.name) || listed('skip_render', page.name)) return page.name;
      const url = page.setting('permalink').text ?? `${page.stem}.html`;
      return url.endsWith('/') || FILE_NAME.test(url) ? url.replace(/(?<=^|\/)index\.html$/, '') : `${url}.html`;
    };
    const routePost = (page: Page) => {
      if (hasAssets ? page.name.endsWith('.md') : RENDERED.test(page.name)) return postUrl(page, config);
      const stem = hasAssets && parentsOf(page.name).find((each) => page.files.kind(`${posts}/${each}.md`));
      const url = stem && postUrl(page.files.page(`${posts}/${stem}.md`), config, stem);
      return url ? url.replace(/\.html$|\/$/, '') + page.name.slice(stem.length) : undefined;
    };
    const notAsset = (file: Page, { syntax }: Link, from: Page) => {
      const home = syntax === 'asset' ? `${posts}/${from.stem}/` : `${posts}/`;
      return file.path.startsWith(home) && routePost(file) ? undefined : 'it is no asset of this post';
    };
    const namesOf = (post: Page) =>
      postUrl(post, config) ? [readName(post.stem, config).title, ...post.setting('title').texts] : [];
    const post = { argument: '', syntax: 'post' };
    const asset = { argument: '', syntax: 'asset' };
    return {
      syntax: {
        dialect: 'gfm',
        templates: 'jinja',
        extensions: [marked.at('breaks').value !== false && 'line-breaks'],
        ids: isMarked ? markedIds(marked) : 'loose',
        linkTags: { post_link: post, post_path: post, asset_img: asset, asset_link: asset, asset_path: asset },
      },
      address: config.at('url').text,
      base: config.at('root').text ?? config.at('url').text,
      exactUrls: true,
      pages: [
        {
          folder: source,
          url: '/',
          files: /./,
          route: routePage,
          excludes: (name) => listed('exclude', name) || (HIDDEN.test(name) && !listed('include', name)),
        },
        { folder: posts, url: '/', files: /./, route: routePost, excludes: (name) => HIDDEN.test(name) },
      ],
      assets: [`${theme}/source`],
      lookups: [
        { by: 'name', for: ['post'], folder: posts, files: RENDERED, names: namesOf },
        // A word without an ending is a class, as in `{% asset_img wide pod.png %}`.
        { by: 'file', for: ['asset'], from: 'namesake', when: FILE_NAME, refuses: notAsset },
        {
          by: 'file',
          from: 'namesake',
          when: (link) => findsAssets && isRootedImage(link) && link.path[0] !== '/',
          refuses: notAsset,
        },
        { by: 'url', from: 'top', addsBase: 'always', when: isRootedImage },
        { by: 'url', when: (link) => !isRootedImage(link) },
      ],
      gaps: [
        lists.length > 0 && {
          reason: 'a generator lists the posts there',
          urls: new RegExp(`^(?=/)(?:${lists.join('|')})(?:/page/\\d+)?/?(?:index\\.html)?$`),
        },
        has(/^hexo-generator-(?:feed|sitemap|search)/) !== undefined && {
          reason: 'a plugin makes it',
          urls: /^\/(?:atom|rss2|sitemap|search)\.(?:xml|json)$/,
        },
        site.list(theme).length === 0 && {
          reason: 'the theme is not here, and may bring it',
          urls: /^\/(?:css|js|images|img|fonts)\//,
          when: ({ inOwnSection }) => !inOwnSection,
        },
      ],
      idGaps: [{ reason: "the theme's tabs make it", when: isTabId }],
      rewriter: plugin && `the plugin "${plugin}"`,
    };
  },
});
