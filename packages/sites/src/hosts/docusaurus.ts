import { defineHost, type Miss, type SiteFiles } from '../kit/index.ts';
import { contentOf, docId, instancesOf } from './docusaurus-content.ts';
import { generatedSlugs, navigationOf } from './docusaurus-navigation.ts';

const WRITES_DOCS = /openapi|typedoc|remote-content|graphql|api-extractor/;
const ADDS_NO_PAGES =
  /content-(?:docs|blog|pages)|redirects|sass|less|pwa|image|zoom|gtag|google|analytics|matomo|posthog|sitemap|search|tailwind|svgr|polyfill|llms|rsdoctor/;
const MARKDOWN = ['inline', 'definition'];

export default defineHost({
  name: 'docusaurus',
  markers: ['js', 'ts', 'mjs', 'mts', 'cjs'].map((ending) => `docusaurus.config.${ending}`),
  describe(site) {
    const { marker = 'docusaurus.config.js' } = site;
    const [config, text] = [site.settings(marker), site.text(marker)];
    const contents = instancesOf(config).flatMap((instance) => contentOf(site, instance));
    const translations = site.list('i18n').flatMap((locale) =>
      contents.map((each) => ({
        ...each,
        folder: `i18n/${locale}/${each.translated}`,
        fallback: each.folder,
        locale,
      })),
    );
    const locales = config.first('i18n').at('locales').texts;
    const plugins = config.find('plugins').flatMap((list) => (list.isList ? list.children : list));
    const addsPages = plugins.some((plugin) => !ADDS_NO_PAGES.test(plugin.text ?? plugin.at(0).text ?? ''));
    const slugs = (files: SiteFiles) => generatedSlugs(files, site.marker, contents);
    const isInNewFolder = ({ path, files }: Miss) =>
      !files.kind(path.replace(/\/[^/]*$/, '')) || files.list(path.replace(/\/[^/]*$/, '')).length < 2;
    const trailingSlash = config.first('trailingSlash');
    return {
      syntax: {
        dialect: /^(?:detect|md)$/.test(config.first('markdown').at('format').text ?? '') ? 'gfm' : 'mdx',
        extensions: ['heading-ids', 'html-comments', 'colon-fences', /remark-math|katex/.test(text) && 'math'],
        linkTags: { Link: { argument: ['to', 'href'] } },
      },
      pages: [...contents, ...translations.filter(({ folder }) => site.kind(folder)), { folder: 'src' }],
      assets: config.first('staticDirectories').exists
        ? ['static', ...config.first('staticDirectories').texts]
        : ['static'],
      address: config.first('baseUrl').parent?.at('url').text,
      base: config.first('baseUrl').text,
      addsBase: true,
      trailingSlash: trailingSlash.exists ? 'either' : undefined,
      lookups: [
        { by: 'file', for: [...MARKDOWN, 'import'], prefix: '@site/', from: ['.'] },
        { by: 'file', for: MARKDOWN, when: /^(?!\/).*\.(?!html$)\w+$|\.mdx?$/ },
        { by: 'file', for: MARKDOWN, when: /^[^.].*\.mdx?$/, from: 'top' },
        { by: 'file', for: MARKDOWN, when: /^[^.].*\.mdx?$/, from: ['.'] },
        { by: 'file', for: ['import'], when: /^\//, from: ['.'] },
        { by: 'url' },
        { by: 'name', for: ['doc-id'], drops: /^version-[^/]+\//, names: (page) => [docId(page)] },
      ],
      redirects: () =>
        config
          .find('redirects')
          .flatMap(({ children }) => children)
          .flatMap((each) => each.at('from').texts.map((from) => ({ from, to: each.at('to').text }))),
      navigation: (files) => navigationOf(files, site.marker, contents),
      gaps: [
        {
          reason: 'Docusaurus makes that list',
          urls: /\/(?:category|tags|authors)(?:\/|$)|\/(?:archive|page\/\d+|search|(?:rss|atom|sitemap)\.xml|feed\.json|llms[\w-]*\.txt)$/,
        },
        {
          reason: 'Docusaurus makes that list',
          when: ({ url }) =>
            contents.some((each) => each.instance.kind === 'blog' && each.url === `${url}/`.replace('//', '/')),
        },
        {
          reason: 'a category makes that page',
          when: ({ url, files }) => files.once(slugs).some((slug) => url.endsWith(slug)),
        },
        {
          reason: 'each locale is built apart',
          when: ({ url }) => [...locales, ...site.list('i18n')].includes(url.split('/')[1] ?? ''),
        },
        { reason: 'the bundler finds it in a package', when: ({ link }) => link.path.startsWith('~') },
        WRITES_DOCS.test(text) && { reason: 'a plugin writes docs', when: isInNewFolder },
        /\bcreateRedirects\b/.test(text) && {
          reason: '"createRedirects" may send it on',
          when: ({ url, link }) =>
            link.path.startsWith('/') &&
            Array.from(text.slice(text.indexOf('createRedirects')).matchAll(/["'`](\/[\w./-]*\w)/g)).some(
              ([, part = '']) => url.includes(part) && !contents.some((each) => each.url === `${part}/`),
            ),
        },
        addsPages && {
          reason: 'a plugin may add it',
          when: ({ link, url, inOwnSection }) =>
            url !== '' &&
            /^(?:\/|site-url)/.test(link.path[0] === '/' ? '/' : link.syntax) &&
            !/\.mdx?$/.test(link.path) &&
            !inOwnSection,
        },
      ],
      suppliedIds: /^(?:user-content-fn|footnote-label$|__docusaurus)/,
      components: {
        folders: ['src/components', 'src/theme'],
        aliases: { '@site/': '.', '@theme/': 'src/theme' },
        plain:
          /^(?:Tabs|TabItem|Admonition|Details|CodeBlock|Link|DocCardList|DocCard|TOCInline|ThemedImage|Image|Head|BrowserOnly|Translate|Mermaid|Redirect|Zoom|ReactPlayer|LiteYouTubeEmbed|Heading)$/,
      },
      authoring: {
        inherited: ['sidebar_position', 'date', 'authors', 'draft', 'unlisted'],
        key({ name }, date) {
          const [, posted, isBundle] = /(?:^|\/)(\d{4}-\d\d-\d\d)-[^/]*(\/index\.\w+)?$/.exec(name) ?? [];
          return posted && `${isBundle ? '../' : ''}${date ?? posted}-{{slug}}`;
        },
        redirect: ({ from, to }) =>
          `Add { from: '${from.url}', to: '${to.url}' } to "redirects" of @docusaurus/plugin-client-redirects in ${marker}.`,
      },
      rewriter:
        config.find('presets').some(({ isComputed }) => isComputed) ||
        /\b(?:beforeDefaultR|r)emarkPlugins|numberPrefixParser|parseFrontMatter/.test(text)
          ? 'the script config'
          : undefined,
    };
  },
});
