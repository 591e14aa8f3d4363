import { type Block, block } from './block.ts';
import { BLOCK_ELEMENTS, commentEnd, elementEnd, holdsBlocks, tagAt } from './elements.ts';

// Python-Markdown takes fenced code and HTML blocks out of a page before it looks for any other block.

export const PLACEHOLDER = /\ufdd8(\d+)\ufdd9/g;

const FENCE = /^([ >]*)(`{3,}|~{3,}) *(\.?[\w#.+-]*)((?: *\{[^}]*\}|(?: +[A-Za-z]\w*(?:="[^"]*"|='[^']*')?)*)) *$/;
const LINE_START_TAG = /^ {0,3}(?=<)/gm;
const NEXT_TAG = / *(?=<)/y;

/** The line that closes a fence, or at which SuperFences gives up, as it does where one is indented less than the fence. */
function fenceEnd(
  lines: readonly string[],
  from: number,
  prefix: string,
  fence: string,
): [end: number, closed: boolean] {
  const quotes = prefix.split('>').length;
  for (let index = from; index < lines.length; index++) {
    const line = lines[index] as string;
    const margin = line.slice(0, prefix.length);
    if (/^[ >]*$/.test(line) && line.length <= prefix.length) continue;
    if (/[^ >]/.test(margin) || margin.split('>').length > quotes) return [index, false];
    if (line.slice(prefix.length).trimEnd() === fence) return [index, true];
  }
  return [lines.length, false];
}

export class Stash {
  readonly #entries: { block: Block; source: string }[] = [];

  #store(stored: Block, source: string): string {
    return `\ufdd8${this.#entries.push({ block: stored, source }) - 1}\ufdd9`;
  }

  blockOf(number: string): Block {
    return this.#entries[Number(number)]?.block ?? block('text', { literal: number });
  }

  /** The text with the source in place of each placeholder, as indented code shows it. */
  restore(text: string): string {
    return text.replace(PLACEHOLDER, (_, number: string) => this.#entries[Number(number)]?.source ?? '');
  }

  /** What the placeholders in a text stand for. */
  blocksIn(text: string): Block[] {
    return Array.from(text.matchAll(PLACEHOLDER), ([, number = '']) => this.blockOf(number));
  }

  takeFences(text: string): string {
    const lines = text.split('\n');
    const kept: string[] = [];
    /** How far each kind of fence is known not to be closed. */
    const searched = new Map<string, number>();
    for (let index = 0; index < lines.length; index++) {
      const line = lines[index] as string;
      const opening = FENCE.exec(line);
      if (!opening) {
        kept.push(line);
        continue;
      }
      const [, prefix = '', fence = '', language, options = ''] = opening;
      const isNew = index >= (searched.get(prefix + fence) ?? 0);
      const [end, closed] = isNew ? fenceEnd(lines, index + 1, prefix, fence) : [index, false];
      if (!closed) {
        if (isNew) searched.set(prefix + fence, end);
        kept.push(line);
        continue;
      }
      const [, ...rest] = lines.slice(index, end + 1).map((each) => each.slice(prefix.length));
      // Which options a fence may have depends on the site. With a wrong one it is text, and shows its mark.
      const literal = [options && fence + options, language, ...rest.slice(0, -1)].join('\n');
      kept.push(
        prefix +
          this.#store(
            block(options ? 'doubtful fence' : 'fence', { literal }),
            [line.slice(prefix.length), ...rest].join('\n'),
          ),
      );
      index = end;
    }
    return kept.join('\n');
  }

  /** An HTML block runs to its closing tag, and counts as if blank lines stood around it. */
  takeHtml(text: string, readBlocks: (content: string) => Block[]): string {
    let [result, done] = ['', 0];
    for (let from = 0; ; ) {
      // More HTML may follow a block on its last line.
      NEXT_TAG.lastIndex = LINE_START_TAG.lastIndex = from;
      const match = (from === done && done > 0 && NEXT_TAG.exec(text)) || LINE_START_TAG.exec(text);
      if (!match) return result + text.slice(done);
      const start = match.index + match[0].length;
      const found = tagAt(text, start);
      const tag = found && !found.closing && BLOCK_ELEMENTS.has(found.name) ? found : undefined;
      const [contentEnd, end] = tag ? elementEnd(text, tag) : [start, commentEnd(text, start)];
      from = end ?? start + 1;
      if (end === undefined) continue;
      const source = text.slice(start, end);
      // Its content is read as Markdown only if the tag starts its line.
      const element =
        tag && holdsBlocks(tag) && text[start - 1] !== ' '
          ? block('element', { literal: tag.name, children: readBlocks(text.slice(tag.end, contentEnd)) })
          : block('html', { literal: source.trimEnd(), children: this.blocksIn(source) });
      // Indentation before the tag stays behind, and takes the place of the blank line.
      const above = /[^\n]\n +$/.test(text.slice(Math.max(done, start - 5), start)) ? '\ufdd7' : '';
      result += `${text.slice(done, start)}${above}\n\n${this.#store(element, source)}\n\n`;
      done = end;
    }
  }
}
