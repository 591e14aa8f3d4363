import type { Link } from '@kblint/core';
import { isMarkdown } from '@kblint/markdown';
import { search } from '../resolve/follow.ts';
import { type DescribedSite, type Origin, siteView } from '../site/described-site.ts';
import { isCommon, sampleLinks, sampleOf } from './sample.ts';

// Code that is out of view may rewrite links. A site whose authors rely on that shows that it does.

/** A rewriter may take Markdown's links and not raw HTML, images and not pages, or only the names of source files. */
const classOf = ({ kind, syntax }: Link) => `${kind === 'image'} ${syntax === 'html'}`;
const formOf = (link: Link) => `${classOf(link)} ${isMarkdown(link.path)}`;

const habitsOf = siteView((workspace, site: DescribedSite) => {
  const pages = [...new Set(site.sections.flatMap(({ path }) => workspace.documentsUnder(path)))].filter(isMarkdown);
  const uses = sampleOf(pages).flatMap((path) => {
    const section = site.sectionOf(path);
    return section ? sampleLinks(workspace.readText(path)).map((link) => ({ link, path, section })) : [];
  });
  const rewritten = uses.flatMap(({ link, path, section }) => {
    const result = search(link, { workspace, site, path, section })?.result;
    return result?.status === 'found' && result.rewriter ? { link, target: result.path } : [];
  });
  const models = new Map(rewritten.map(({ link }) => [formOf(link), link]));
  const isHabit = ([form, model]: [string, Link]) =>
    isCommon(
      rewritten.filter(({ link }) => formOf(link) === form).map(({ target }) => target),
      uses.filter(({ link }) => classOf(link) === classOf(model)).length,
    );
  return new Set([...models].filter(isHabit).map(([form]) => form));
});

/** Tells whether the site commonly writes links of this form that only a rewriter can make work. */
export const isHabitual = (link: Link, { workspace, site }: Origin): boolean =>
  habitsOf(workspace, site).has(formOf(link));
