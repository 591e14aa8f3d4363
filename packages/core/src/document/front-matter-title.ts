import type { Document } from './document.ts';
import { frontmatterNode } from './frontmatter.ts';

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
