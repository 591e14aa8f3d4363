import {
  applyVerified,
  CONTAINER_TYPES,
  type Diagnostic,
  type Document,
  type Edit,
  lintDocument,
  type Node,
  type Range,
  RangeSet,
  type Suggestion,
} from '@kblint/core';
import type { OpenDocument } from '@kblint/project';

const insert = (at: number, text: string): Edit => ({ start: at, end: at, text });

/** A document's nodes, words and anchors, apart from those in some of its comments. */
function substance(document: Document, comments: readonly Range[]): string {
  const omitted = new RangeSet(comments);
  const parts = document.allNodes.map((node) => {
    if (omitted.contains(node)) return '';
    if (node.type === 'text') return node.value.replace(/\s+/g, '');
    return `\0${node.type}${'value' in node ? node.value : ''}${node.type === 'list' ? node.spread : ''}`;
  });
  return parts.concat(document.facts.anchors.map(({ id }) => `\0${id}`)).join('');
}

/** The blocks that hold an offset, innermost first. */
function blocksAt(document: Document, offset: number): Node[] {
  const holds = ({ start, end, parent }: Node) =>
    start <= offset && offset <= end && parent !== undefined && CONTAINER_TYPES.has(parent.type);
  return document.allNodes.filter(holds).reverse();
}

/** The ways to write the comment, from the least intrusive, each with how far it moves the line down. */
function* placements(document: Document, { rule, line: number, column }: Diagnostic): Iterable<[Suggestion, number]> {
  const line = document.line(number);
  const write = document.language.write?.comment;
  if (!line || !write) return;
  const comment = (action: string) => write(`kblint-${action} ${rule}`, document.file);
  const marginOf = (text: string) => /^[ \t>]*/.exec(text)?.[0];
  const title = `Suppress ${rule} on this line`;
  yield [{ title, edits: [insert(line.start, `${marginOf(line.text)}${comment('disable-next-line')}\n`)] }, 1];
  yield [{ title, edits: [insert(line.start + line.text.trimEnd().length, ` ${comment('disable-line')}`)] }, 0];
  for (const block of blocksAt(document, line.start + column - 1).slice(0, 4)) {
    const first = document.lineAt(block.start);
    const margin = marginOf(first.text);
    const last = document.line(block.endLine) ?? first;
    const edits = [
      insert(first.start, `${margin}${comment('disable')}\n`),
      insert(last.end, `\n${margin?.trimEnd()}\n${margin}${comment('enable')}`),
    ];
    yield [{ title: `Suppress ${rule} in this block`, edits }, 1];
  }
}

/**
 * A comment that silences a diagnostic. A line of its own would split a paragraph or a table, and be text in code, so
 * each placement is tried until one works and leaves the document as it was.
 */
export async function suppression(
  { document, settings }: OpenDocument,
  diagnostic: Diagnostic,
): Promise<Suggestion | undefined> {
  const read = (version: Document) => {
    const { suppressions } = lintDocument(version, { ...settings, rules: [] });
    return { suppressions, says: substance(version, suppressions.directives) };
  };
  const before = read(document).says;
  for (const [suggestion, shift] of placements(document, diagnostic)) {
    const result = await applyVerified(document, { edits: suggestion.edits }, true);
    const after = result && read(result);
    if (after?.says === before && after.suppressions.blocker(diagnostic.rule, diagnostic.line + shift))
      return suggestion;
  }
  return undefined;
}
