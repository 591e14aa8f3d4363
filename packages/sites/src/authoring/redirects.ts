import { isDeepStrictEqual } from 'node:util';
import { type Edit, type FileEdits, isRecord, paths, quote } from '@kblint/core';
import { DataFile, frontMatterText, inOneLine, notationOf } from '@kblint/data';
import { readFrontmatter } from '@kblint/markdown';
import type { Relocation, WrittenRedirect } from '../description.ts';
import { assetsOf } from '../resolve/routes.ts';
import { basePathOf, joinUrl } from '../resolve/urls.ts';
import type { DescribedSite } from '../site/described-site.ts';
import type { Files } from '../site/site-files.ts';

/** Returns the list of a hosting service, for a host that has no way of its own. */
function deployedWay({ files }: Relocation, [from, to]: string[]): WrittenRedirect | undefined {
  const has = (file: string) => files.kind(file) && files.settings(file).at('redirects').isList;
  if (has('netlify.toml')) return { file: 'netlify.toml', at: ['redirects'], value: { from, to } };
  if (has('vercel.json')) return { file: 'vercel.json', at: ['redirects'], value: { source: from, destination: to } };
  return undefined;
}

/** Returns the data that a redirect goes into, and where that starts in its file. */
function dataFor(files: Files, { file }: WrittenRedirect, page: string) {
  const [path, text] = [files.absolute(file ?? page), files.text(file ?? page)];
  const matter = file === undefined ? readFrontmatter(text, false, true) : undefined;
  if (file !== undefined) return { path, data: DataFile.read(text, notationOf(path), path), offset: 0 };
  if (!matter) return { path, offset: 0, isBare: true };
  const offset = matter.type === 'json' ? 0 : text.indexOf('\n') + 1;
  const end = matter.type === 'json' ? matter.end : text.lastIndexOf('\n', matter.end - 2) + 1;
  return { path, data: DataFile.read(text.slice(offset, end), matter.type), offset };
}

const shifted = (edits: readonly Edit[], by: number) =>
  edits.map(({ start, end, text }) => ({ start: start + by, end: end + by, text }));

function write(site: DescribedSite, files: Files, way: WrittenRedirect, page: string) {
  const { at, key, value, needs } = way;
  const { path, data, offset, isBare } = dataFor(files, way, page);
  const holder = data?.settings.at(...at);
  const isThere = key === undefined && [holder?.value].flat().some((each) => isDeepStrictEqual(each, value));
  const fresh = frontMatterText({ [at.join('.')]: [value] }, site.description.authoring?.format);
  const edits = isBare
    ? [{ start: 0, end: 0, text: `${fresh}\n` }]
    : isThere
      ? []
      : holder && data?.add(holder, key, value);
  if (edits) return { path, edits: shifted(edits, offset), advice: needs };
  return { advice: `Add ${inOneLine(value, key, 'json')} to ${quote(at.join('.'))} in ${way.file ?? page}.` };
}

const servedUrls = (site: DescribedSite, { from, to }: Relocation) =>
  [from.url, to.url].map((url) => joinUrl(basePathOf(site.description.base), url.slice(1)));

/** Returns the edits that keep an old URL working, or else advice on how to. */
export function redirect(
  site: DescribedSite,
  files: Files,
  move: Relocation,
  isPage: boolean,
): Partial<FileEdits> & { advice?: string } {
  const own = isPage ? site.description.authoring?.redirect?.(move) : undefined;
  if (typeof own === 'object') return write(site, files, own, move.to.path);
  const urls = servedUrls(site, move);
  const list = [
    site.root,
    ...assetsOf(site).map(({ path }) => path),
    ...site.sections.slice(0, 1).map(({ path }) => path),
  ]
    .map((folder) => files.relative(paths.join(folder, '_redirects')))
    .find((path) => files.kind(path) === 'file');
  // The first rule that fits wins, and the last may catch all.
  if (list)
    return {
      path: files.absolute(list),
      edits: [{ start: 0, end: 0, text: `${urls.map(encodeURI).join(' ')} 301\n` }],
    };
  const deployed = deployedWay(move, urls);
  if (deployed) return write(site, files, deployed, move.to.path);
  return { advice: own ?? `Have the server redirect ${urls.join(' to ')}.` };
}

/** `move` is from the page to itself. Such a redirect would hide the page, or loop. */
export function withoutRedirect(site: DescribedSite, files: Files, move: Relocation): FileEdits | undefined {
  const way = site.description.authoring?.redirect?.(move);
  if (typeof way !== 'object') return undefined;
  const { path, data, offset } = dataFor(files, way, move.to.path);
  const holder = data?.settings.at(...way.at);
  const sourceOf = (value: unknown) => (isRecord(value) ? Object.values(value)[0] : value);
  const stale = holder?.children.find(({ key, value }) =>
    way.key === undefined ? sourceOf(value) === sourceOf(way.value) : key === way.key,
  );
  if (!data || !holder || !stale) return undefined;
  const isAll = way.file === undefined && holder.children.length === 1;
  const edits = data.remove(isAll ? holder : stale);
  return edits && data.after(edits) && { path, edits: shifted(edits, offset) };
}
