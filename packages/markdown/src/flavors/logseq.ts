import {
  createNode,
  type Document,
  detached,
  type Facts,
  type FileContext,
  type Link,
  paths,
  type Resolution,
  textOf,
  UNKNOWN,
  type Workspace,
} from '@kblint/core';
import type { LinkDraft } from '../facts/link.ts';
import { maskAttributes } from '../host-syntax/attributes.ts';
import { type Mask, rangeOf } from '../host-syntax/mask.ts';
import { maskProperties, maskTags, maskWikiLinks } from '../host-syntax/notes.ts';
import { closerFinder, maskSpacedDestinations, tagPattern } from '../host-syntax/templates.ts';
import { findEntry, isMarkdown, missing } from '../links/files.ts';
import { foldName } from '../links/names.ts';
import { GITHUB_SLUGS } from '../links/slugs.ts';
import { spellLike } from '../links/spelling.ts';
import type { Flavor } from './flavor.ts';
import { blocksOf, isBackup, nameOfFile, pagesByFileName, pagesByName, UUID } from './logseq-graph.ts';

const BLOCK_REFERENCE = new RegExp(`\\(\\((${UUID})\\)\\)`, 'gi');
const LONG_TAG = /(?<=^|\s)#\[\[([^[\]\n]+)\]\]/gm;
const ORG_MARKER = /#\+(BEGIN|END)_(\w+).*|:LOGBOOK:/gi;
const MACRO = tagPattern(['\\{\\{', '\\}\\}']);
const BULLET = /^(\t*)-(?:[ \t]*$|(?= ))|^[^\s-]/gm;

function maskOrgBlocks(mask: Mask): void {
  const closer = closerFinder(mask.text, (name) => (name ? `#\\+(?:END|end)_${name}` : ':END:'));
  for (const match of mask.matches('', ORG_MARKER)) {
    const [, edge = 'BEGIN', name = ''] = match;
    const { start, end } = rangeOf(match);
    if (!mask.isFree(start)) continue;
    const isVerbatim = edge.toUpperCase() === 'BEGIN' && /^(?:|src|query|export|example|comment)$/i.test(name);
    mask.raw({ start, end: (isVerbatim && closer(name, end)?.end) || end }, 'block');
  }
}

/** CommonMark reads an empty first child as a heading's underline, and the children of a block with no bullet as code. */
function maskOutline(mask: Mask): void {
  const { text } = mask;
  let [depth, bareParent] = [0, -1];
  const narrowChildren = (end: number) => {
    if (bareParent < 0) return;
    for (const { index } of text.slice(bareParent, end).matchAll(/\n\t/g)) mask.narrowTab(bareParent + index + 1);
  };
  for (const match of mask.matches('\t-', BULLET)) {
    const [line, tabs] = match;
    const at = match.index + (tabs?.length ?? 0);
    if (!tabs) {
      narrowChildren(at);
      bareParent = tabs === undefined ? at : -1;
    } else if (tabs.length > depth && /^\t+-[ \t]*$/.test(line) && (text[match.index + line.length] ?? '\n') === '\n') {
      mask.raw({ start: at, end: at + 1 }, 'empty-block');
      continue;
    }
    depth = tabs?.length ?? 0;
  }
  narrowChildren(text.length);
}

function maskLogseq(mask: Mask): void {
  maskOrgBlocks(mask);
  maskOutline(mask);
  for (const match of mask.matches('((', BLOCK_REFERENCE)) {
    const [, id = ''] = match;
    const { start, end } = rangeOf(match);
    const ranges = { pathStart: start, pathEnd: start, fragmentStart: start + 2, fragmentEnd: end - 2 };
    const link: LinkDraft = { kind: 'link', syntax: 'uuid', path: '', fragment: id, ...ranges };
    mask.add({ start, end }, { node: createNode('blockUuid', start, end, { id }), link });
  }
  for (const match of mask.matches('#[[', LONG_TAG)) {
    const { start, end } = rangeOf(match);
    mask.add({ start, end }, { node: createNode('tag', start, end, { name: match[1] as string }) });
  }
  maskWikiLinks(mask, false);
  for (const match of mask.matches('{{', MACRO)) mask.raw(rangeOf(match), 'macro');
  maskAttributes(mask, 'anywhere');
  maskProperties(mask);
  maskSpacedDestinations(mask);
  maskTags(mask);
}

function addProperties(document: Document, facts: Facts): void {
  const firstBlockEnd = document.root.children[0]?.end ?? 0;
  for (const property of document.nodes('property')) {
    const value = detached(textOf(property).trim());
    if (property.key === 'title' && property.end <= firstBlockEnd) facts.title = value;
    else if (property.key === 'tags') {
      facts.tags = [...new Set(facts.tags.concat(value.split(',').map((tag) => tag.trim().replace(/^#/, ''))))].filter(
        Boolean,
      );
    } else if (property.key === 'id' && value.length === 36 && !isBackup(document.file)) {
      const place = document.place(property);
      facts.anchors.push({ ...place, id: value, kind: 'block' });
      facts.ids.push({ ...place, id: value.toLowerCase(), scope: 'project', kind: 'block id' });
    }
  }
}

const NO_CANDIDATES: readonly never[] = [];

function resolveBlock(link: Link, from: FileContext, workspace: Workspace): Resolution {
  const path = workspace.view(blocksOf, from.site.root).get(link.fragment?.toLowerCase() ?? '');
  const reason = `Found no block with "id:: ${link.fragment}" in the graph`;
  if (!path) return { status: 'missing-anchor', path: from.path, candidates: NO_CANDIDATES, reason };
  const resolution = workspace.resolveAnchor(path, link);
  return resolution.status === 'found' ? resolution : { status: 'found', path };
}

function resolve(link: Link, from: FileContext, workspace: Workspace): Resolution {
  const { root } = from.site;
  if (isBackup(from)) return UNKNOWN;
  if (link.syntax === 'uuid') return resolveBlock(link, from, workspace);
  if (link.syntax === 'wiki' || (link.kind === 'link' && !/[./]/.test(link.path))) {
    const name = foldName(link.path);
    const page = workspace.view(pagesByFileName, root).get(name) ?? workspace.view(pagesByName, root).get(name);
    // Referring to a page creates it.
    return page ? { status: 'found', path: page } : UNKNOWN;
  }
  const path = paths.join(link.path.startsWith('/') ? root : paths.dirname(from.path), link.path);
  const asset = /^[./]*(assets\/.+)/.exec(link.path)?.[1];
  const found = findEntry(workspace, root, path) ?? (asset && findEntry(workspace, root, paths.join(root, asset)));
  if (found) return workspace.resolveAnchor(found, link);
  return paths.isInside(root, path) && !link.path.startsWith('/') ? missing(path, link) : UNKNOWN;
}

export const logseq: Flavor = {
  name: 'logseq',
  markers: ['logseq/config.edn'],
  forgiving: true,
  noteLinks: 'wiki',
  showsLineEnds: true,
  wikiAliases: false,
  mask: maskLogseq,
  addFacts: addProperties,
  slugs: () => GITHUB_SLUGS,
  resolve,
  spellPath(link, from, target, _workspace, origin) {
    if (link.syntax !== 'wiki') return spellLike(link, paths.dirname(from.path), from.site.root, target);
    // A title, an alias or a date still names the page when its file is renamed.
    if (origin !== target && foldName(nameOfFile(origin)) !== foldName(link.path)) return link.path;
    return isMarkdown(target) ? nameOfFile(target) : undefined;
  },
};
