import type { ChangeKind } from '@kblint/core';

// Engines differ in many ways on spans. So this does not read them, but lists the respellings on which all agree.

/** Escapes, code, formulas, tags, destinations and attribute lists: a `*` or `_` in them is no emphasis. */
const SEALED = /\\[^\n]|(?<!`)(`+)(?!`)[\s\S]{1,2000}?(?<!`)\1(?!`)|\$[^$]+\$|<[^<>]+>|\]\([^()]*\)|\{[^{}]*\}/g;
/** Marks that can neither open nor close: within a word, or between spaces. */
const IDLE_MARK = /(?<=[\p{L}\d])_(?=[\p{L}\d])|(?<=[^*] )\*(?= [^*])/gu;
/** An element that shows its white space, or what a line end could turn into a definition. */
const DEPENDS_ON_LAYOUT = /<(?:pre|textarea|script|style)\b|^ *\*?\[[^\]\n]*\]:/im;
/** The white space around it may decide whether it is a mark. */
const LONE_STAR = /(?<!\s)\s+\*(?=(\s+))/g;

// Noncharacters stand for what has been recognised.
const [SEAL, BREAK, EMPHASIS, STRONG, STAR, UNDERSCORE] = ['\ufdd0', '\ufdd1', '\ufdd2', '\ufdd3', '\ufdd4', '\ufdd5'];

const BEFORE_MARK = `(?<=^|[\\s(\\[—–“${BREAK}]|(?:^|\\s)")`;
const AFTER_MARK = `(?=$|[\\s.,;:!?)\\]—–”${BREAK}]|"(?:$|[\\s.,]))`;
const innermost = (marks: string, excluded: string) =>
  new RegExp(`${BEFORE_MARK}(${marks})(?![\\s${BREAK}])([^*_${excluded}]+)(?<![\\s${BREAK}])\\1${AFTER_MARK}`, 'g');
/** Python-Markdown takes `*a **b** c*` for three emphases, so strong text may hold emphasis but not stand in it. */
const PLAIN_EMPHASIS = innermost('\\*|_', EMPHASIS + STRONG);
const PLAIN_STRONG = innermost('\\*\\*|__', STRONG);
/** `**Note**s` and `un*do*ing` are emphasis everywhere, but have no other spelling. */
const PAIRED_STARS = /(?<!\*)(\*\*?)(?=[^\s*])[^*_]*[^\s*_]\1(?!\*)/g;

/** Forgets which mark emphasis is written with, unless some mark is left over that might pair with either. */
function withoutMarks(text: string): string {
  const unmark = (from: string) =>
    from.replace(PLAIN_EMPHASIS, `${EMPHASIS}$2${EMPHASIS}`).replace(PLAIN_STRONG, `${STRONG}$2${STRONG}`);
  const unmarked = unmark(unmark(text.replace(IDLE_MARK, (mark) => (mark === '*' ? STAR : UNDERSCORE))));
  const rest = unmarked.replace(PAIRED_STARS, (pair) => (/[\ufdd2-\ufdd4]/.test(pair) ? pair : ''));
  return /[*_`]/.test(rest) ? text : unmarked;
}

/** A line end counts after a backslash and around an attribute list, and one space alone may part `[text] [label]`. */
const foldSpace = (text: string) =>
  text
    .replace(/\][ \t\n]{2,}\[/g, `]${SEAL} [`)
    .replace(/(?<! ) {2,}\n|(?<=\\)\n|\n(?=[ \t]*\{)/g, (end) => (end === '\n' ? `${BREAK}\n` : `${BREAK}${BREAK}\n`))
    .replace(/[ \t\n]+/g, ' ')
    .replace(/^ | $/g, '');

function normalForm(prose: string): string {
  const sealed: string[] = [];
  const open = prose.replace(SEALED, (span) => {
    // A destination or title that is wrapped may no longer be one.
    sealed.push(span.startsWith('`') ? span.replace(/\n[ \t]*/g, ' ') : span.startsWith('$') ? foldSpace(span) : span);
    return span.startsWith(']') ? `]${SEAL}` : span === '\\\\' ? `${SEAL}\\` : SEAL;
  });
  return [withoutMarks(foldSpace(open)), ...sealed, ...open.matchAll(LONE_STAR)].join('\0');
}

const LINK = /\[(?:[^[\]\\]|\\.|\[[^[\]]*\])*\](?:\([^()]*\))?/g;

/** Whether every engine shows two stretches of prose alike, apart from the allowed kind of change. */
export function sameProse(before: string, after: string, kind: ChangeKind | undefined): boolean {
  if (before === after) return true;
  if (DEPENDS_ON_LAYOUT.test(before) || DEPENDS_ON_LAYOUT.test(after)) return false;
  if (kind === 'link-text') return before.replace(LINK, '[]') === after.replace(LINK, '[]');
  if (kind === 'spacing') return before.replaceAll(' ', '') === after.replaceAll(' ', '');
  return normalForm(before) === normalForm(after);
}
