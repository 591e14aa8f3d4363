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

/** Returns the plugins that run. Unless a Gemfile asks for plain Jekyll, GitHub Pages builds the site. */
export function buildOf(site: SiteSource, config: Setting): JekyllBuild {
  const gemfile = site.text('Gemfile');
  const gems = Array.from(gemfile.matchAll(GEM), ([, name = '']) => name);
  const listed = pluginsIn(config.at('plugins'), config.at('gems')).map(({ name }) => name);
  const plugins = [...listed, ...gems.filter((name) => name.startsWith('jekyll-'))];
  // Only GitHub Pages loads a remote theme without being asked to.
  const needsPages = config.at('remote_theme').exists && !plugins.includes('jekyll-remote-theme');
  const isPlain = gems.includes('jekyll') && !gems.includes('github-pages') && !needsPages;
  const isOn = (name: string) => config.at(name.replace('jekyll-', '').replaceAll('-', '_'), 'enabled').value !== false;
  return {
    plugins: [...plugins, ...(isPlain ? [] : PAGES_PLUGINS)].filter(isOn),
    isPlain,
    isDeclared: isPlain || gems.includes('github-pages'),
  };
}

/** kblint knows what these plugins do to links, which for most is nothing. */
const KNOWN =
  /^(?:jemoji|jekyll[-/](?:archives|avatar|coffeescript|commonmark.*|compose|default-layout|feed|gist|github-metadata|include-cache|last-modified-at|mentions|minifier|octicons|optional-front-matter|paginate.*|readme-index|redirect-from|relative-links|remote-theme|sass-converter|scholar|seo-tag|sitemap|tailwindcss|theme-.*|titles-from-headings|toc|watch))$/;

/** A plugin in Ruby gets at links through a hook or a converter, or by looking for `.md`. */
const REWRITES = /Hooks\.register|Converter\b|\.md\b/;

/** Names a plugin that may rewrite links in a way of its own. */
export function rewriterOf(site: SiteSource, source: string, { plugins }: JekyllBuild): string | undefined {
  const name =
    site.list(`${source}/_plugins`).find((each) => REWRITES.test(site.text(`${source}/_plugins/${each}`))) ??
    plugins.find((each) => !KNOWN.test(each));
  return name && `the plugin "${name}"`;
}
