import { DataError, isRecord, parseData } from '../util/data-formats.ts';
import { messageOf } from '../util/errors.ts';
import type { Document } from './document.ts';
import type { NodeOf } from './nodes.ts';
import { isFrontmatter } from './tree.ts';

export type FrontmatterNode = NodeOf<'yaml' | 'toml' | 'json'>;

export interface ParsedFrontmatter {
  data?: Record<string, unknown>;
  /** `line` counts from the top of the file. */
  error?: { message: string; line: number };
}

export function frontmatterNode({ root }: Document): FrontmatterNode | undefined {
  return isFrontmatter(root.children[0]) ? (root.children[0] as FrontmatterNode) : undefined;
}

/** A view: the front matter's data, or why it has none. */
export function parsedFrontmatter(document: Document): ParsedFrontmatter {
  const node = frontmatterNode(document);
  if (!node) return {};
  try {
    const data = parseData(node.type, node.value);
    return isRecord(data) ? { data } : {};
  } catch (error) {
    const fenceLines = node.type === 'json' ? 0 : 1;
    const line = (error instanceof DataError ? error.line : 1) + fenceLines;
    return { error: { message: messageOf(error), line: Math.min(line, node.endLine) } };
  }
}

export const FRONT_MATTER_TITLE = {
  type: 'string',
  regex: true,
  default: '^\\s*"?title"?\\s*[:=]',
  description: 'A front matter line that matches counts as the title; "" turns that off',
} as const;

export function hasFrontMatterTitle(document: Document, pattern: string): boolean {
  const node = frontmatterNode(document);
  if (!node || pattern === '') return false;
  const title = new RegExp(pattern, 'i');
  return node.value.split('\n').some((line) => title.test(line));
}
