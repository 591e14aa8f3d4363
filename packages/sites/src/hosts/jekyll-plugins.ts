import { pluginsIn, type Setting, type SiteSource } from '../kit/index.ts';

/** This takes `jekyll-feed` from `gem "jekyll-feed", "~> 0.12"`, but not from a comment. */
const GEM = /^[ \t]*gem[ (]+['"]([\w-]+)/gm;

/** GitHub Pages turns these on for every site. */
const PAGES_PLUGINS = ['jekyll-relative-links', 'jekyll-optional-front-matter', 'jekyll-readme-index'];

export interface JekyllBuild {
  plugins: string[];
  /** A Gemfile names Jekyll or GitHub Pages. Many a repository without one is read on GitHub as much. */
  isDeclared: boolean;
  isPlain: boolean;
}

const OTHER_BUILDERS = ['.travis.yml', '.gitlab-ci.yml', '.circleci', 'netlify.toml', 'vercel.json', 'Rakefile'];

/** GitHub Pages ignores the Gemfile. It builds a site that calls its action, or that lies there with no other builder. */
function isBuiltByPages(site: SiteSource, config: Setting): boolean {
  const workflows = ['.github/workflows', '../.github/workflows'].flatMap((folder) =>
    site.list(folder).map((name) => site.text(`${folder}/${name}`)),
  );
  if (workflows.some((text) => text.includes('actions/jekyll-build-pages'))) return true;
  const liesThere = site.kind('CNAME') !== undefined || /\.github\.io\b/.test(config.at('url').text ?? '');
  const hasOtherBuilder =
    workflows.some((text) => /jekyll|deploy-pages|gh-pages/.test(text)) ||
    OTHER_BUILDERS.some((name) => site.kind(name) ?? site.kind(`../${name}`));
  return liesThere && !hasOtherBuilder;
}

/** Returns the plugins that run. GitHub Pages builds the site, unless a Gemfile asks for plain Jekyll and is heeded. */
export function buildOf(site: SiteSource, config: Setting): JekyllBuild {
  const gemfile = site.text('Gemfile');
  const gems = Array.from(gemfile.matchAll(GEM), ([, name = '']) => name);
  const listed = pluginsIn(config.at('plugins'), config.at('gems')).map(({ name }) => name);
  const plugins = [...listed, ...gems.filter((name) => name.startsWith('jekyll-'))];
  // Only GitHub Pages loads a remote theme without being asked to.
  const needsPages = config.at('remote_theme').exists && !plugins.includes('jekyll-remote-theme');
  const isPlain =
    gems.includes('jekyll') && !gems.includes('github-pages') && !needsPages && !isBuiltByPages(site, config);
  const isOn = (name: string) => config.at(name.replace('jekyll-', '').replaceAll('-', '_'), 'enabled').value !== false;
  return {
    plugins: [...plugins, ...(isPlain ? [] : PAGES_PLUGINS)].filter(isOn),
    isPlain,
    isDeclared: (gems.includes('jekyll') && !needsPages) || gems.includes('github-pages'),
  };
}

/** kblint knows what these plugins do to links, which for most is nothing. */
const KNOWN =
  /^(?:jemoji|jekyll[-/](?:archives|avatar|coffeescript|commonmark.*|compose|default-layout|feed|gist|github-metadata|include-cache|last-modified-at|mentions|minifier|octicons|optional-front-matter|paginate.*|readme-index|redirect-from|relative-links|remote-theme|sass-converter|scholar|seo-tag|sitemap|tailwindcss|theme-.*|titles-from-headings|toc|watch))$/;

/** A plugin in Ruby gets at links through a hook or a converter, or by looking for `.md`. */
const REWRITES = /Hooks\.register|Converter\b|\.md\b/;

const RUBY_COMMENT = /^[ \t]*#.*|^=begin[\s\S]*?^=end/gm;

/** Names the first of the site's own plugins whose code, less its comments, fits a pattern. */
export const ownPluginWith = (pattern: RegExp, site: SiteSource, source: string): string | undefined =>
  site
    .list(`${source}/_plugins`)
    .find((name) => pattern.test(site.text(`${source}/_plugins/${name}`).replace(RUBY_COMMENT, '')));

/** Names a plugin that may rewrite links in a way of its own. */
export function rewriterOf(site: SiteSource, source: string, { plugins }: JekyllBuild): string | undefined {
  const name = ownPluginWith(REWRITES, site, source) ?? plugins.find((each) => !KNOWN.test(each));
  return name && `the plugin "${name}"`;
}
