import { type Document, isFrontmatter, type Node, remember, type Section, textOf, walk } from '@kblint/core';
import { sectionsAt } from '../sections.ts';

/** The plain text of one block. */
export interface Passage {
  text: string;
  /** Of the text's first line. */
  line: number;
  isHeading: boolean;
}

function plainText(node: Node): string | undefined {
  switch (node.type) {
    case 'paragraph':
    case 'heading':
    case 'property':
    case 'code':
    case 'math':
      return textOf(node);
    case 'tableRow':
      return node.children.map(textOf).join(' | ');
    case 'html':
      return node.value.startsWith('<!--') ? '' : node.value.replace(/<[^<>]*>/g, (tag) => tag.replace(/.+/g, ' '));
    default:
      return isFrontmatter(node) && 'value' in node ? node.value : undefined;
  }
}

const startsBelowFence = (node: Node) =>
  node.type === 'code' ? node.fenced : node.type === 'yaml' || node.type === 'toml';

/** Each section's own blocks, without those of its subsections. The text outside all sections is under `undefined`. */
export function passagesBySection(document: Document): Map<Section | undefined, Passage[]> {
  const bySection = new Map<Section | undefined, Passage[]>();
  walk(document.root, (node) => {
    const text = plainText(node);
    if (!text) return text === undefined;
    const section = sectionsAt(document, node.start).at(-1);
    const passages = remember(bySection, section, () => []);
    const isHeading = node.type === 'heading' && passages.length === 0 && section !== undefined;
    passages.push({ text, line: node.line + (startsBelowFence(node) ? 1 : 0), isHeading });
    return false;
  });
  return bySection;
}
