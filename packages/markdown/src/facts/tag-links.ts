import { type Document, type Link, type LinkTag, matchAt, type Range } from '@kblint/core';
import { syntaxOf } from '../dialects/index.ts';
import {
  createLink,
  hasSyntax,
  isLocal,
  isTemplated,
  type LinkDraft,
  type MarkdownLinkDraft,
  plainTarget,
  urlTarget,
  withTrailingFragment,
} from './link.ts';
import { type Tag, tagsOf } from './tag-arguments.ts';

/** What follows a tag is left out of a match where another tag continues it. */
const URL_AFTER = /[^\s"'<>(){}]+(?![^\s"'<>()}])/y;
/** The start of a destination, perhaps with the site's own address. */
const DESTINATION_BEFORE = /(?:\]\(\s*<?|\]:\s*|\b(?:href|src)=["']?)(?:\{\{\s*site\.url\s*\}\})?$/;
const URL_FILTER = /^\|\s*(?:relative_url|absolute_url|url|prepend:\s*site\.baseurl)\s*-?\}\}$/;

const textBefore = (text: string, { start }: Range) => text.slice(Math.max(0, start - 40), start);

function declaredLink({ mark, arguments: given }: Tag, declared: LinkTag, document: Document): LinkDraft | undefined {
  const { text, file } = document;
  const { argument, kind = 'link', syntax = 'html', unless } = declared;
  if (mark.inCode && declared.proseOnly) return undefined;
  const destination = given.find(({ name }) => [argument].flat().includes(name));
  if (!destination || !isLocal(destination.value) || given.some(({ name }) => unless?.includes(name))) return undefined;
  // Liquid takes all that follows the name of a link tag for one path.
  const isBare =
    syntaxOf(file).templates === 'liquid' && kind === 'link' && given.every(({ name, quoted }) => !name && !quoted);
  const { start } = destination;
  const { end } = (isBare && given.at(-1)) || destination;
  const value = text.slice(start, end);
  // A variable completes the name.
  if (isTemplated(text.slice(start, end + 2))) return undefined;
  if (hasSyntax({ syntax }, 'html'))
    return mark.inCode ? undefined : { kind, syntax, ...urlTarget(value, value, start) };
  if (kind === 'include')
    return { kind, syntax, ...plainTarget(value, start, ''), data: mark.inCode ? 'code' : undefined };
  return { kind, syntax, ...withTrailingFragment(plainTarget(value, start), text, mark.end) };
}

/** `{{ "/a/" | relative_url }}` and `{{ site.baseurl }}/a/` are URLs from the top of the site. */
function siteUrl({ mark, name, isOutput, arguments: [first] }: Tag, text: string): MarkdownLinkDraft | undefined {
  const before = textBefore(text, mark);
  if (!isOutput || mark.inCode || !DESTINATION_BEFORE.test(before)) return undefined;
  const kind = /src=/.test(before.slice(-6)) || /!\[[^[\]]*\]\($/.test(before) ? 'image' : 'link';
  const after = matchAt(URL_AFTER, text, mark.end)?.[0];
  if (name === 'site.baseurl' && !first && after && isLocal(after))
    return { kind, syntax: 'site-url', ...urlTarget(after, after, mark.end) };
  if (name || !first?.quoted || !isLocal(first.value) || !URL_FILTER.test(text.slice(first.end + 1, mark.end).trim()))
    return undefined;
  if (!/^(?:[#\s"')>]|$)/.test(text.charAt(mark.end))) return undefined;
  const target = urlTarget(first.value, first.value, first.start);
  return { kind, syntax: 'site-url', ...withTrailingFragment(target, text, mark.end) };
}

/** The links that template tags hold. */
export function tagLinks(document: Document): Link[] {
  const { text } = document;
  const { templates, linkTags = {} } = syntaxOf(document.file);
  if (!templates) return [];
  return document.view(tagsOf).flatMap((tag) => {
    const declared = Object.hasOwn(linkTags, tag.name) ? linkTags[tag.name] : undefined;
    const draft = declared ? declaredLink(tag, declared, document) : siteUrl(tag, text);
    if (!draft) return [];
    const end = Math.max(tag.mark.end, draft.pathEnd);
    return createLink(document, { start: tag.mark.start, end }, draft);
  });
}
