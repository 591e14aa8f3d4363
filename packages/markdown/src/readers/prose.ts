import type { ChangeKind } from '@kblint/core';

// Engines differ in many ways on spans. So this does not read them, but lists the respellings on which all agree.

/** Escapes, code, formulas, tags, destinations and attribute lists: a `*` or `_` in them is no emphasis. */
const SEALED = /\\[^\n]|(?<!`)(`+)(?!`)[\s\S]{1,2000}?(?<!`)\1(?!`)|\$[^$]+\$|<[^<>]+>|\]\([^()]*\)|\{[^{}]*\}/g;
/** Marks that can neither open nor close: within a word, or between spaces. */
const IDLE_MARK = /(?<=[\p{L}\d])_(?=[\p{L}\d])|(?<= )\*(?= )/gu;
const SHOWS_WHITE_SPACE = /<(?:pre|textarea|script|style)\b/i;

// Noncharacters stand for what has been recognised.
const [SEAL, BREAK, EMPHASIS, STRONG, STAR, UNDERSCORE] = ['\ufdd0', '\ufdd1', '\ufdd2', '\ufdd3', '\ufdd4', '\ufdd5'];

const BEFORE_MARK = `(?<=^|[\\s(\\[—–“${BREAK}]|(?:^|\\s)")`;
const AFTER_MARK = `(?=$|[\\s.,;:!?)\\]—–”${BREAK}]|"(?:$|[\\s.,]))`;
const innermost = (marks: string, sign: string) =>
  new RegExp(`${BEFORE_MARK}(${marks})(?![\\s${BREAK}])([^*_${sign}]+)(?<![\\s${BREAK}])\\1${AFTER_MARK}`, 'g');
const PLAIN_EMPHASIS = innermost('\\*|_', EMPHASIS);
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
  return [withoutMarks(foldSpace(open)), ...sealed].join('\0');
}

const LINK = /\[(?:[^[\]\\]|\\.|\[[^[\]]*\])*\](?:\([^()]*\))?/g;

/** Whether every engine shows two stretches of prose alike, apart from the allowed kind of change. */
export function sameProse(before: string, after: string, kind: ChangeKind | undefined): boolean {
  if (before === after) return true;
  if (SHOWS_WHITE_SPACE.test(before)) return false;
  if (kind === 'link-text') return before.replace(LINK, '[]') === after.replace(LINK, '[]');
  if (kind === 'spacing') return before.replaceAll(' ', '') === after.replaceAll(' ', '');
  return normalForm(before) === normalForm(after);
}
