const config = (text = '', path = '') => ({
  'hugo.toml': `baseURL = "https://orchard.example/${path}"
disableKinds = ["taxonomy", "term", "RSS", "sitemap"]
refLinksErrorLevel = "WARNING"
${text}
[markup.goldmark.renderer]
unsafe = true
`,
});

/** From 0.123 on, a site with several languages has link hooks of itself. */
const VERSION = '\n[module.hugoVersion]\nmax = "0.111.3"';

const REFS = [
  'feeding.md',
  'feeding',
  './feeding.md',
  '/guide/feeding.md',
  'guide/feeding',
  '/guide/feeding/',
  'apple.md',
]
  .concat(['../notes/_index.md', '/notes', '/notes/frostdates', 'grafting.md', '/feeding.md', '../feeding.md'])
  .concat(['feeding.md#winter-care', 'feeding.md#summer-care', '#winter-care', 'feeding/index.md', '/feeding']);

const LINK_HOOK = `{{- $url := urls.Parse .Destination -}}
{{- $href := .Destination -}}
{{- if and $url.Path (not $url.IsAbs) -}}
  {{- with .Page.GetPage $url.Path -}}
    {{- $href = .RelPermalink -}}
    {{- with $url.Fragment }}{{ $href = printf "%s#%s" $href . }}{{ end -}}
  {{- end -}}
{{- end -}}
<a href="{{ $href | safeURL }}">{{ .Text | safeHTML }}</a>`;

const SITES = [
  { name: 'plain', files: config(), morePages: { 'guide/tools/index.md': {} } },
  { name: 'base', base: '/orchard/', files: config('', 'orchard/') },
  { name: 'ugly-urls', files: config('uglyURLs = true') },
  {
    name: 'front-matter',
    files: config(),
    morePages: {
      'notes/one.md': { head: ['slug: first'], urls: ['notes/first'] },
      'notes/two.md': { head: ['url: /second/', 'aliases: [/old/second/]'], urls: ['second', 'old/second'] },
      'notes/draft.md': { head: ['draft: true'], isLeftOut: true },
    },
  },
  {
    name: 'permalinks',
    files: config('[permalinks]\nposts = "/:year/:month/:filename/"'),
    morePages: { 'posts/harvest.md': { head: ['date: 2020-09-15'], urls: ['2020/09/harvest', '2020/10/harvest'] } },
  },
  { name: 'link-hook', files: { ...config(), 'layouts/_default/_markup/render-link.html': LINK_HOOK } },
  {
    name: 'language-folders',
    pages: 'content/en',
    prefixes: ['/de/'],
    files: config(`[languages.en]
contentDir = "content/en"
weight = 1
[languages.de]
contentDir = "content/de"
weight = 2${VERSION}`),
    morePages: {
      '../de/guide/feeding.md': { links: ['[TEXT](/de/guide/pruning/)', '[TEXT]({{< relref "pruning.md" >}})'] },
    },
  },
  {
    name: 'language-suffixes',
    prefixes: ['/en/', '/de/'],
    files: config(
      `defaultContentLanguageInSubdir = true\n[languages.en]\nweight = 1\n[languages.de]\nweight = 2${VERSION}`,
    ),
    morePages: { 'guide/feeding.de.md': {} },
  },
  {
    name: 'mounts',
    assets: 'files',
    files: config(`[[module.mounts]]
source = "content"
target = "content"
[[module.mounts]]
source = "handbook"
target = "content/manual"
[[module.mounts]]
source = "files"
target = "static"`),
    morePages: { '../handbook/ladders.md': { urls: ['manual/ladders', 'manual/baskets'] } },
  },
  {
    name: 'language-mounts',
    pages: 'content/en',
    prefixes: ['/de/'],
    files: config(`[languages.en]
weight = 1
[languages.de]
weight = 2
[module]
mounts = [
  { source = "content/en", target = "content", lang = "en" },
  { source = "CHANGES.md", target = "content/notes/changes.md", lang = "en" },
  { source = "content/de", target = "content", lang = "de" },
  { source = "content/en/notes", target = "content/notes", lang = "de" },
]${VERSION}`),
    links: ['[TEXT]({{< relref "/notes/changes" >}})', '[TEXT]({{< relref "../notes/changes.md" >}})'],
    morePages: {
      '../../CHANGES.md': { urls: ['notes/changes'] },
      '../de/guide/feeding.md': {
        links: ['[TEXT](/de/notes/frostdates/)', '[TEXT](/de/guide/pruning/)'].concat(
          ['/notes/frostdates', '/guide/pruning'].map((to) => `[TEXT]({{< relref "${to}" >}})`),
        ),
      },
    },
  },
  {
    name: 'passing-hook',
    files: {
      ...config(),
      'layouts/_default/_markup/render-link.html': '<a href="{{ .Destination | safeURL }}">{{ .Text }}</a>',
    },
  },
  { name: 'canonify-urls', base: '/orchard/', files: config('canonifyURLs = true', 'orchard/') },
  { name: 'relative-urls', files: config('relativeURLs = true') },
  { name: 'kept-case', files: config('disablePathToLower = true') },
  { name: 'ascii-ids', files: config('[markup.goldmark.parser]\nautoHeadingIDType = "github-ascii"') },
];

export default {
  generator: 'Hugo',
  debian: ['hugo'],
  commands: (out) => [['hugo', '--noBuildLock', '--destination', out]],
  shared: {
    pages: 'content',
    index: '_index',
    assets: 'static',
    files: {
      'layouts/_default/single.html': '<main>{{ .Content }}</main>\n',
      'layouts/_default/list.html': '<main>{{ .Content }}</main>\n',
    },
    links: [
      ...REFS.map((to) => `[TEXT]({{< relref "${to}" >}})`),
      ...['feeding.md', 'grafting.md'].map((to) => `[TEXT]({{< ref "${to}" >}})`),
    ],
  },
  sites: SITES,
  known: [
    {
      difference: 'missed',
      links: /\(\/de\/notes\/(?:changes|.*\.html)/,
      sites: ['language-mounts'],
      reason: 'A folder that is mounted again is taken to lend every URL below it, so that its images are found.',
    },
    {
      difference: 'missed',
      links: /#roots--shoots/,
      sites: SITES.map(({ name }) => name).filter((name) => !name.startsWith('language-')),
      reason: 'These sites declare no version, and newer ones make the id from the text with its dash.',
    },
    {
      difference: 'missed',
      links: /relref "\/guide\/feeding\/"/,
      sites: SITES.map(({ name }) => name).filter((name) => name !== 'language-mounts'),
      reason: 'Newer versions find a page by a path that ends in a slash.',
    },
    {
      difference: 'missed',
      links: /\/(?:#winter-care)?\)$|log-book\.|index\.html/,
      sites: ['link-hook'],
      reason: 'Newer versions find a page by a path that ends in a slash or "index.html", or has a hyphen for a space.',
    },
    {
      difference: 'missed',
      links: /\((?:.*index\.html|.*\/|\.)\)$/,
      sites: ['ugly-urls'],
      reason: 'The site declares no version, and not all write a section as "guide.html".',
    },
    {
      difference: 'missed',
      links: /[("]\/guide\/img\/saw\.png/,
      sites: ['language-suffixes'],
      reason: 'A file beside the pages is taken to be served without the prefix of its language too.',
    },
  ],
};
