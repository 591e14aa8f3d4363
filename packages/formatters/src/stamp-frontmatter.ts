import { isDeepStrictEqual } from 'node:util';
import {
  applyEdits,
  type Document,
  type Edit,
  type FrontmatterNode,
  frontmatterNode,
  ifReadable,
  parseData,
} from '@kblint/core';
import { DataFile } from '@kblint/data';
import { newUlid } from './new-ulid.ts';

const insert = (offset: number, text: string): Edit => ({ start: offset, end: offset, text });
const spellKey = (key: string) => (/^[A-Za-z_][\w-]*$/.test(key) ? key : JSON.stringify(key));

/** The likeliest way to add the key, as an edit of the front matter's `value`. */
function addition({ type, value }: FrontmatterNode, key: string, id: string): Edit {
  const lineEnd = value === '' ? '' : '\n';
  if (type === 'toml') return insert(0, `${spellKey(key)} = "${id}"${lineEnd}`);
  if (type === 'json') {
    const indent = /^\{\s*\n([ \t]*)/.exec(value)?.[1] ?? '';
    return insert(value.indexOf('\n') + 1, `${indent}${JSON.stringify(key)}: "${id}",\n`);
  }
  const entry = `${spellKey(key)}:`;
  const empty = DataFile.read(value, type)?.settings.children.find((each) => each.key === key)?.keyRange;
  if (empty) return insert(value.indexOf(':', empty.end) + 1, ` ${id}`);
  if (value.startsWith('{')) return insert(1, `${entry} ${id}, `);
  return insert(0, `${/^ */.exec(value)?.[0]}${entry} ${id}${lineEnd}`);
}

function holds(node: FrontmatterNode, value: string, data: object): boolean {
  const read = ifReadable(() => JSON.parse(JSON.stringify(parseData(node.type, value))));
  return isDeepStrictEqual(read, JSON.parse(JSON.stringify(data)));
}

/** An insertion that gives the document an id. `undefined` if it has one, or if its front matter cannot take one. */
export function stampFrontmatter(document: Document, key: string): Edit | undefined {
  const node = frontmatterNode(document);
  if (!node) {
    const gap = document.text === '' || document.text.startsWith('\n') ? '' : '\n';
    return insert(0, `---\n${spellKey(key)}: ${newUlid()}\n---\n${gap}`);
  }
  const data = document.frontmatter ?? {};
  if (Object.hasOwn(data, key) && data[key] !== null) return undefined;
  const id = newUlid();
  const edit = addition(node, key, id);
  // Verification allows any insertion here, so make sure that the data gains the id and nothing else.
  if (!holds(node, applyEdits(node.value, [edit]), { ...data, [key]: id })) return undefined;
  if (node.type === 'json') return edit;
  const valueStart = document.lineAt(node.start).end + 1;
  return insert(valueStart + edit.start, node.value === '' ? `${edit.text}\n` : edit.text);
}
