import type { SiteFiles, SiteSource } from '../kit/index.ts';
import { type HugoConfig, withFormats } from './hugo-config.ts';

type Kind = 'link' | 'image';

/** A render hook writes the HTML for the links or images of Markdown. */
export interface Hook {
  /** It finds pages and resources as Hugo's `embedded` hook does, or by code of its `own`. */
  finds?: 'embedded' | 'own';
  /** It may change a destination in a way that kblint cannot read. */
  rewriter?: string;
  /** This is its template, if that is in the repository. */
  path?: string;
}

/** These are the kinds of destination that the hooks of well-known themes look up. */
const THEMES: readonly [name: RegExp, kinds: (config: HugoConfig) => Kind[]][] = [
  [/\bdocsy\b/i, () => []],
  [/papermod/i, () => ['image']],
  [/hextra|relearn/i, () => ['link', 'image']],
  [/\bhugo-book\b/i, (config) => (config.get('params')?.at('BookPortableLinks').value ? ['link', 'image'] : [])],
];

/** Tells whether a theme or module is known to bring layouts and their assets, and no content. */
export const bringsNoContent = (name: string): boolean =>
  /shortcode/i.test(name) || THEMES.some(([pattern]) => pattern.test(name));

/** This takes `links/a.html` from `partial "links/a.html"`. */
const PARTIAL = /\bpartial(?:Cached)?\s+"([^"]+)"/g;
const FINDS_TARGET = /\.GetPage\b|\b(?:rel)?ref\s|\.(?:Rel)?Ref\b|esources\.(?:Get|Match)/;
const CHANGES_TEXT =
  /\b(?:replace(?:RE)?|strings\.(?:Replace|TrimSuffix)|path\.Join|(?:rel|abs)(?:Lang)?URL)\b|\.File\.Dir|\.\.\//;
const FIRST_WITH_EMBEDDED_HOOKS = 123;

function readHook(site: SiteSource, { layouts }: HugoConfig, kind: Kind, path: string): Hook {
  const partials = Array.from(site.text(path).matchAll(PARTIAL), ([, name = '']) =>
    layouts
      .flatMap((each) => [`${each}/partials/${name}`, `${each}/_partials/${name}`])
      .flatMap((each) => [each, `${each}.html`])
      .find((each) => site.kind(each) === 'file'),
  );
  const text = [path, ...partials].map((each) => (each ? site.text(each) : '')).join('\n');
  if (FINDS_TARGET.test(text)) return { path, finds: 'own' };
  const mayRewrite = partials.length > 0 || CHANGES_TEXT.test(text);
  return { path, rewriter: mayRewrite ? `the ${kind} hook "${path}"` : undefined };
}

/** Returns the hook that is in force: the site's own, a theme's, or the one that is embedded in Hugo. */
export function hookOf(site: SiteSource, config: HugoConfig, kind: Kind): Hook {
  const goldmark = config.get('markup')?.at('goldmark');
  const settings = goldmark?.at('renderHooks', kind);
  const isEnabled = settings?.at('enableDefault').value === true;
  const use = settings?.at('useEmbedded').text ?? (isEnabled ? 'fallback' : 'auto');
  if (use === 'always') return { finds: 'embedded' };
  const path = config.layouts
    .flatMap((each) => [each, ...site.list(each).map((name) => `${each}/${name}`)])
    .flatMap((folder) => ['html', 'html.html'].map((ending) => `${folder}/_markup/render-${kind}.${ending}`))
    .find((each) => site.kind(each));
  if (path) return readHook(site, config, kind, path);
  const ofThemes = config.themes
    .flatMap((theme) => withFormats(`${theme}/hugo`, `${theme}/config`).filter((each) => site.kind(each)))
    .flatMap((file) =>
      site
        .settings(file)
        .at('module', 'imports')
        .children.flatMap((each) => each.at('path').texts),
    );
  const fetched = [...config.imports, ...ofThemes]
    .filter((name) => site.list(`themes/${name}/layouts`).length === 0)
    .map((name) => THEMES.find(([pattern]) => pattern.test(name))?.[1](config));
  if (fetched.some((kinds) => kinds?.includes(kind))) return { finds: 'own' };
  const sharesResources =
    config.languages.size > 1 &&
    goldmark?.at('duplicateResourceFiles').value !== true &&
    (config.version ?? Infinity) >= FIRST_WITH_EMBEDDED_HOOKS;
  return {
    finds: use === 'fallback' || (use === 'auto' && sharesResources) ? 'embedded' : undefined,
    rewriter: fetched.includes(undefined) ? `the theme's ${kind} hook` : undefined,
  };
}

/** This fits `{{ .Content | replaceRE "\.md" "/" }}`, which did the work of a link hook before there were any. */
const REPLACES_SOURCES = /^(?=.*\.Content\b)(?=.*\breplace).*\.md\b/m;

/** Tells whether one of the site's layouts changes the names of source files in a page's HTML. */
export const hasRewritingLayout = (files: SiteFiles): boolean =>
  files.under('layouts').some((path) => REPLACES_SOURCES.test(files.text(path)));
