import { isDeepStrictEqual } from 'node:util';
import {
  DataError,
  type Document,
  type Edit,
  frontmatterNode,
  isRecord,
  orFault,
  parseData,
  quote,
  UserError,
} from '@kblint/core';
import { DataFile, frontMatterOf, type Setting } from '@kblint/data';
import type { Located } from '@kblint/knowledge';
import { bodyOf, stacked } from '../passages/blocks.ts';
import { Passage, type Splice } from '../passages/passage.ts';
import { inexpressible } from '../passages/writing.ts';
import type { Draft } from '../plan/draft.ts';
import { rewrite } from './edit-text.ts';

/** Follows dotted keys as far as they lead, in their own letter case. A key that has dots itself comes first. */
function follow(holder: Setting, path: string): { found?: Setting; holder: Setting; rest: string[] } {
  const childAt = (key: string) => holder.children.find((child) => child.key === key);
  const [first = '', ...rest] = path.split('.');
  const [found, next] = [childAt(path), childAt(first)];
  return !found && next ? follow(next, rest.join('.')) : { found, holder, rest: [first, ...rest] };
}

function withValue(file: DataFile, path: string, value: unknown): Edit[] | undefined {
  const { found, holder, rest } = follow(file.settings, path);
  if (found) return file.replace(found, value);
  const [key, ...below] = rest;
  const nested = below.reduceRight((inner, name) => ({ [name]: inner }), value);
  return isRecord(holder.value ?? {}) ? file.add(holder, key, nested) : undefined;
}

/** A YAML value goes in as the user wrote it, so that `2024-01-31` stays a date and a list keeps its form. */
const PLACEHOLDER = 'kblintplaceholder';

/** These match a value that is one wiki link, as `[[Home|Start]]`, and a comment outside quotes, as in `C #1`. */
const WIKI_LINK = /^\[\[[^[\]]+\]\]$/;
const COMMENT = /(?:^|\s)#/;

/** Tells whether YAML cannot read a value, or would misread it, as it takes `Tea: a guide` for a key with its value. */
function isMeantAsText(written: string, parsed: unknown): boolean {
  if (parsed instanceof DataError || parsed === undefined || WIKI_LINK.test(written)) return true;
  const isCollection = Array.isArray(parsed) || isRecord(parsed);
  if (isCollection && !/^\s*[[{]|\n/.test(written)) return true;
  return COMMENT.test(written.replace(/"[^"]*"|'[^']*'/g, ''));
}

function afterSetting(file: DataFile, assignment: string): DataFile {
  const [, path, written = ''] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
  if (path === undefined || path.split('.').includes(''))
    throw new UserError(`${quote(assignment)} sets no key. Write it as KEY=VALUE.`);
  const parsed = orFault(() => parseData('yaml', written));
  const isText = isMeantAsText(written, parsed);
  const value = isText ? written : parsed;
  const holdsValue = (each: DataFile | undefined) =>
    each !== undefined &&
    isDeepStrictEqual(structuredClone(follow(each.settings, path).found?.value), structuredClone(value));
  if (holdsValue(file)) return file;
  const marked = file.notation === 'yaml' && !isText ? withValue(file, path, PLACEHOLDER) : undefined;
  const literal = marked?.map((edit) => ({ ...edit, text: edit.text.replace(PLACEHOLDER, () => written) }));
  const after = [literal, withValue(file, path, value)].map((edits) => edits && file.after(edits)).find(holdsValue);
  if (after) return after;
  throw new UserError(`${quote(path)} cannot be set to that in this front matter. Change it with --find and --with.`);
}

function afterRemoving(file: DataFile, path: string): DataFile {
  const { found } = follow(file.settings, path);
  const edits = found && file.remove(found);
  const after = edits && file.after(edits);
  if (!found || after) return after ?? file;
  throw new UserError(`${quote(path)} cannot be removed from this front matter. Change it with --find and --with.`);
}

/** With a line end, the last key is like the others. */
const withLineEnd = ({ text }: DataFile) => (text ? `${text}\n` : '');

/** Returns the splice that sets and removes keys of a document's front matter. The other keys and comments stay. */
export async function changeFrontMatter(
  draft: Draft,
  { document, path }: Located,
  { set = [], unset = [] }: { set?: readonly string[]; unset?: readonly string[] },
): Promise<Splice[]> {
  const [node, matter] = [frontmatterNode(document), frontMatterOf(document)];
  if (node && !(matter && isRecord(matter.file.settings.value ?? {})))
    throw new UserError(`The front matter of ${draft.project.relative(path)} cannot be read as keys. Mend it first.`);
  const lines = matter ? withLineEnd(matter.file) : '';
  const before = new DataFile(lines, matter?.file.notation ?? 'yaml');
  const { text } = set.reduce(afterSetting, unset.reduce(afterRemoving, before));
  if (matter) return rewrite(draft, document, { start: matter.offset, end: matter.offset + lines.length }, text);
  if (text === '') return [];
  const block = `---\n${text}---\n${/^\n|^$/.test(document.text) ? '' : '\n'}`;
  // Asciidoctor shows front matter as text, unless the site takes it off.
  if (document.language.name === 'asciidoc' || !(await draft.parse(path, block + document.text)).frontmatter)
    throw inexpressible('Front matter', document.language);
  return [{ start: 0, end: 0, text: block }];
}

/** Puts front matter on top of a new note. Where the note has some, the keys that both have take the given values. */
export async function withFrontMatter(draft: Draft, given: Document, note: Passage): Promise<Passage> {
  const document = await draft.parse(given.path, note.text);
  if (!frontmatterNode(document)) return stacked([Passage.fresh(given.text.slice(0, bodyOf(given).start)), note]);
  const [own, added] = [frontMatterOf(document), frontMatterOf(given)];
  if (own?.file.notation !== 'yaml' || added?.file.notation !== 'yaml')
    throw new UserError(
      'The content and the template both have front matter, and only YAML is merged. Leave it out, and use "kblint edit --set".',
    );
  const lines = withLineEnd(own.file);
  const keys = added.file.settings.children.map(({ key }) => String(key));
  const text = keys.reduce(afterRemoving, new DataFile(lines, 'yaml')).text + withLineEnd(added.file);
  return note.splice([{ start: own.offset, end: own.offset + lines.length, text }]);
}
