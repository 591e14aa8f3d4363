import type { Host } from '@kblint/core';
import dendron from './dendron.ts';
import docfx from './docfx.ts';
import docsify from './docsify.ts';
import documenter from './documenter.ts';
import docusaurus from './docusaurus.ts';
import eleventy from './eleventy.ts';
import exdoc from './exdoc.ts';
import foam from './foam.ts';
import fumadocs from './fumadocs.ts';
import gitbook from './gitbook.ts';
import githubWiki from './github-wiki.ts';
import hexo from './hexo.ts';
import hugo from './hugo.ts';
import iwe from './iwe.ts';
import jekyll from './jekyll.ts';
import logseq from './logseq.ts';
import mdbook from './mdbook.ts';
import mintlify from './mintlify.ts';
import mkdocs from './mkdocs.ts';
import myst from './myst.ts';
import nextra from './nextra.ts';
import obsidian from './obsidian.ts';
import quarto from './quarto.ts';
import quartz from './quartz.ts';
import rspress from './rspress.ts';
import starlight from './starlight.ts';
import vitepress from './vitepress.ts';
import vuepress from './vuepress.ts';
import zensical from './zensical.ts';
import zola from './zola.ts';

/** They come in order of precedence, for a folder with the markers of several. GitHub shows whatever no other publishes. */
export const hosts: readonly Host[] = [
  quartz,
  obsidian,
  logseq,
  iwe,
  dendron,
  foam,
  zensical,
  mkdocs,
  docusaurus,
  vitepress,
  vuepress,
  rspress,
  starlight,
  nextra,
  fumadocs,
  mintlify,
  mdbook,
  quarto,
  myst,
  documenter,
  docfx,
  zola,
  hugo,
  eleventy,
  hexo,
  jekyll,
  gitbook,
  docsify,
  exdoc,
  githubWiki,
  { name: 'github', markers: [] },
];
