import type { DataFormat, Range } from '@kblint/core';

// Where the items and properties of a data file start and end. Its parsers keep no places.

export type Notation = DataFormat | 'script';

/** An item of a list, or a property with its key. */
export interface Member extends Range {
  /** Between brackets, on lines of its own, or a table of TOML. */
  style: 'flow' | 'block' | 'table';
  /** Where the commas around one between brackets stand. */
  commaBefore?: number;
  commaAfter?: number;
}

const IN_SCRIPTS = /(\/\/.*|\/\*[\s\S]*?\*\/)|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`|\w+|\S/g;

/** The first group is a comment. */
const TOKENS: Readonly<Record<Notation, RegExp>> = {
  script: IN_SCRIPTS,
  json: IN_SCRIPTS,
  toml: /(#.*)|"""[\s\S]*?"""|'''[\s\S]*?'''|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|\w+|\S/g,
  yaml: /((?<!\S)#.*)|(?<!\w)(?:"(?:\\.|[^"\\\n])*"|'[^'\n]*')|\w+|\S/g,
};

function betweenBrackets(text: string, notation: Notation, offset: number): Member[] {
  const around: Member[] = [];
  const open: { members: Member[]; comma?: number; isFresh: boolean }[] = [];
  const [opening, closing] = notation === 'script' ? ['[{(', ']})'] : ['[{', ']}'];
  for (const { 0: token, 1: comment, index: start } of text.matchAll(TOKENS[notation])) {
    if (comment) continue;
    if (closing.includes(token))
      around.push(...(open.pop()?.members.filter((each) => each.start <= offset && offset < each.end) ?? []));
    const group = open.at(-1);
    const last = group?.members.at(-1);
    const end = start + token.length;
    if (group && token === ',') {
      if (last) last.commaAfter = start;
      Object.assign(group, { comma: start, isFresh: true });
    } else if (group?.isFresh) {
      group.members.push({ start, end, style: 'flow', commaBefore: group.comma });
      group.isFresh = false;
    } else if (last) last.end = end;
    if (opening.includes(token)) open.push({ members: [], isFresh: true });
  }
  return around;
}

const linesIn = (text: string) =>
  Array.from(text.matchAll(/^([ \t]*)([^\s#].*)/gm), ({ 0: whole, 1: indent = '', 2: content = '', index }) => ({
    start: index + indent.length,
    end: index + whole.length,
    column: indent.length,
    content,
  }));

const DASH = /^-(?: +|$)/;
const KEY = /^(?:"[^"]*"|'[^']*'|[^\s[{"'].*?) *:(?: |$)/;

/** Those that start no later than `limit`. */
function byIndentation(text: string, offset: number, limit: number): Member[] {
  const lines = linesIn(text);
  const around: Member[] = [];
  for (const [index, line] of lines.entries()) {
    if (line.start > limit) break;
    for (let skipped = 0; ; ) {
      const rest = line.content.slice(skipped);
      const dash = DASH.exec(rest)?.[0];
      if (!dash && !KEY.test(rest)) break;
      const column = line.column + skipped;
      // A key's list need not be indented.
      const belongs = (next?: typeof line) =>
        next && (next.column > column || (next.column === column && !dash && /^(?:-(?: |$)|[\]}])/.test(next.content)));
      let last = index;
      while (belongs(lines[last + 1])) last++;
      const member: Member = { start: line.start + skipped, end: lines[last]?.end ?? line.end, style: 'block' };
      if (member.start <= limit && offset < member.end) around.unshift(member);
      if (!dash) break;
      skipped += dash.length;
    }
  }
  return around;
}

export const TABLE_HEADER = /^[ \t]*\[\[?[\w\s."'-]+\]\]?[ \t]*(?:#.*)?$/m;

function inTables(text: string, offset: number, limit: number): Member[] {
  const lines = linesIn(text);
  const isHeader = ({ content }: { content: string }) => TABLE_HEADER.test(content);
  const isKeyed = ({ content }: { content: string }) => /^(?:"[^"]*"|'[^']*'|[\w.-]+)\s*=/.test(content);
  const spanning = (style: Member['style'], opens: typeof isHeader, closes: typeof isHeader): Member | [] => {
    const first = lines.findLastIndex((line) => line.start <= limit && opens(line));
    const next = lines.findIndex((line, index) => index > first && line.start > offset && closes(line));
    const [start, end] = [lines[first]?.start, lines.at(next < 0 ? -1 : next - 1)?.end];
    return start === undefined || end === undefined ? [] : { start, end, style };
  };
  return [
    spanning('block', isKeyed, (line) => isKeyed(line) || isHeader(line)),
    spanning('table', isHeader, isHeader),
  ].flat();
}

/** The members that hold an offset, from the innermost out. */
export function membersAround(text: string, notation: Notation, offset: number): Member[] {
  const inner = betweenBrackets(text, notation, offset);
  const limit = (inner.at(-1)?.start ?? offset + 1) - 1;
  if (notation === 'yaml') return inner.concat(byIndentation(text, offset, limit));
  return notation === 'toml' ? inner.concat(inTables(text, offset, limit)) : inner;
}
