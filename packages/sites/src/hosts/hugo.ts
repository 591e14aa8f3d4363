import { defineHost, githubSlug, type SiteSource, type Slugs } from '../kit/index.ts';
import { authoringOf, menusOf } from './hugo-authoring.ts';
import { HugoConfig, withFormats } from './hugo-config.ts';
import { gapsOf } from './hugo-gaps.ts';
import { lookupsOf } from './hugo-lookups.ts';
import { contentOf, logicalPath, urlKey } from './hugo-routes.ts';

const slugOf = (text: string) => githubSlug(text.trim()).replace(/\p{M}/gu, '');

/** Older versions make the slug from the source, and a setting drops accents. */
const IDS: Slugs = {
  slug: (title) => githubSlug(title.trim()),
  aliases: (title, source) => [title, source, title.normalize('NFD'), title.replace(/-{2,}/g, '')].map(slugOf),
  repeatSeparator: '-',
};

const REF = { argument: ['', 'path'], syntax: 'ref', unless: ['lang', 'outputFormat'] };

/** These shortcodes make no ids: Hugo's own, then those of Docsy, Hextra, Book and Relearn. */
const PLAIN_SHORTCODES =
  /^(?:ref|relref|figure|highlight|youtube|vimeo|instagram|tweet|x|gist|param|qr|details|comment|alert|pageinfo|tabpane|tabs?|cardpane|cards?|imgproc|callout|hint|notice|note|warning|tip|expand|columns|button|mermaid|katex|icon|badge|children|steps|filetree\/.*|blocks\/(?:lead|link-down))$/;

/** Other tools have a `config.toml` too. One that cannot be parsed is Hugo's if the folders around it are. */
function isOwnConfig(site: SiteSource, marker: string): boolean {
  const folders = site.list('.').filter((name) => /^(?:content|layouts|themes|archetypes)/.test(name));
  return (
    folders.length > 0 && (site.settings(marker).at('baseURL').exists || (site.isUnreadable && folders.length > 1))
  );
}

export default defineHost({
  name: 'hugo',
  markers: [
    ...withFormats('hugo', 'config/_default/hugo', 'config/_default/config', 'config'),
    'archetypes/default.md',
    'layouts/_default',
    'layouts/shortcodes',
    '.hugo_build.lock',
  ],
  describe(site) {
    if (site.marker?.startsWith('config.') && !isOwnConfig(site, site.marker)) return undefined;
    const config = new HugoConfig(site);
    const { layouts, linkHook, languageNames } = config;
    const goldmark = config.get('markup')?.at('goldmark');
    return {
      syntax: {
        dialect: 'goldmark',
        templates: 'go',
        ids: IDS,
        extensions: [
          'callouts',
          goldmark?.at('renderer', 'hardWraps').value === true && 'line-breaks',
          goldmark?.at('extensions', 'passthrough').exists && 'math',
          goldmark?.at('parser', 'autoDefinitionTermID').value === true && 'term-ids',
        ],
        linkTags: { ref: REF, relref: REF, figure: { argument: 'src', kind: 'image' } },
      },
      pages: [
        ...contentOf(site, config),
        ...[...layouts, 'archetypes'].map((folder) => ({ folder, syntax: { templates: 'jinja' as const } })),
      ],
      assets: [
        'static',
        ...(config.get('staticDir')?.texts ?? []),
        'assets',
        ...config.themes.map((each) => `${each}/static`),
        ...config.mounts.filter(({ kind, isHere }) => kind === 'static' && isHere),
      ],
      address: config.get('baseURL')?.text,
      base: config.get('baseURL')?.text,
      urlKey,
      languageOf: (path) => logicalPath(path.replace(/\.\w+$/, ''), languageNames)[1],
      lookups: lookupsOf(config),
      navigation: (files) => menusOf(files, config),
      gaps: gapsOf(config),
      suppliedIds: /^fn(?:ref\d*)?:/,
      layouts,
      components: {
        folders: layouts.flatMap((each) =>
          ['shortcodes', '_shortcodes', 'partials', '_partials'].map((name) => `${each}/${name}`),
        ),
        plain: PLAIN_SHORTCODES,
      },
      authoring: authoringOf(languageNames),
      rewriter: linkHook ? `the link hook "${linkHook}"` : config.hasTheme ? "the theme's link hook" : undefined,
    };
  },
});
