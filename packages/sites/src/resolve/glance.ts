import { FILE_START, type FileContext, type Link, matchAt, type Workspace } from '@kblint/core';
import { percentDecode, readFrontmatter, URL_ATTRIBUTE } from '@kblint/markdown';
import { describedSiteOf } from '../site/described-site.ts';
import { mayBeIncluded } from './includes.ts';
import { follow, standsAlone } from './reader.ts';

// Each version or translation of a site has a page of the same name, and links to it. These need no parse.

/** Each looks both ways from the offset. A plain destination has no escape, title, query or template in it. */
const IN_PLAIN_DESTINATION = /(?<=\]\(([\w./%#\x80-\uffff-]{0,300}))([\w./%#\x80-\uffff-]{1,300})\)/y;
const IN_PLAIN_LABEL = /(?<=(?<!\[)\[[^[\]{}<>\n]{0,200})[^[\]{}<>\n]{1,200}\]\(/y;
const IN_PLAIN_ATTRIBUTE = /(?<=[\s`]([a-z]+)="[\w ./-]{0,200})[\w ./-]{1,200}"/y;
const IN_PLAIN_SETTING = /(?<=^(\w+): [^[{\n]{0,200})[^[{\n]{1,200}$/my;

function isInSettingWithoutLink(text: string, offset: number, from: FileContext): boolean {
  const key = matchAt(IN_PLAIN_SETTING, text, offset)?.[1];
  if (!key || from.syntax?.linkKeys?.includes(key)) return false;
  return offset < (readFrontmatter(text, false, true)?.end ?? 0);
}

function isInAttributeWithoutLink(text: string, offset: number, from: FileContext): boolean {
  const name = matchAt(IN_PLAIN_ATTRIBUTE, text, offset)?.[1];
  if (!name || URL_ATTRIBUTE.test(name)) return false;
  return !Object.values(from.syntax?.linkTags ?? {}).some(({ argument }) => [argument].flat().includes(name));
}

function fileAt(destination: string, from: FileContext, workspace: Workspace): string | false | undefined {
  const [written = '', fragment] = destination.split('#');
  // The text of an included file may get its anchors, and even its targets, from the page that it is a part of.
  if (!standsAlone(from, workspace) || (fragment !== undefined && mayBeIncluded(from, workspace))) return undefined;
  if (written === '') {
    const hasLabels = describedSiteOf(from)?.description.lookups?.some((each) => each.by === 'name' && each.isLabel);
    return hasLabels || fragment?.startsWith('/') ? undefined : false;
  }
  const [asLink, asImage] = (['link', 'image'] as const).map((kind) => {
    const link: Link = {
      ...FILE_START,
      kind,
      syntax: 'inline',
      path: percentDecode(written),
      pathStart: 0,
      pathEnd: 0,
    };
    const resolution = follow(link, from, workspace);
    return resolution.status === 'found' ? resolution.path : undefined;
  });
  // With a fragment, a link to a folder leads to its README.
  return asLink && asLink === asImage && workspace.kind(asLink) === 'file' ? asLink : undefined;
}

export function glance(text: string, offset: number, from: FileContext, workspace: Workspace) {
  if (describedSiteOf(from)?.description.resolver) return undefined;
  const destination = matchAt(IN_PLAIN_DESTINATION, text, offset);
  if (destination) return fileAt(`${destination[1]}${destination[2]}`, from, workspace);
  const isText =
    matchAt(IN_PLAIN_LABEL, text, offset) ||
    isInAttributeWithoutLink(text, offset, from) ||
    isInSettingWithoutLink(text, offset, from);
  return isText ? false : undefined;
}
