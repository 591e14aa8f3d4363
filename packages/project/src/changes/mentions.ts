import { matchAt } from '@kblint/core';

// Finds a name as a link may spell it: in any letter case, with any punctuation, and percent-encoded or not.

/** It matches no letter, however that is spelled, so that a name fits a text in one way at most. */
const SEPARATOR = String.raw`%[2-7][\da-f]|&#?\w+;|[^a-z\d\n\x80-\uffff]`;
/** The segment goes on, or another follows, or it is the name of an attribute or a function. */
const MORE_OF_THE_PATH = String.raw`(?![-_]?[a-z\d]|=| ?\(|/(?!index\.html)[a-z\d])`;
/** A destination that is one slash. */
const TOP = String.raw`(?<=[("'<=}[]|: )/(?![^\s#?)\]>|"'])`;
/** A letter or digit that is escaped without need, which could hide any name. */
const NEEDLESS_ESCAPE =
  /%(?:3\d|[46][1-9a-f]|[57][\da])|&#(?:x0*[3-7][\da-f]|0*(?:4[89]|5[0-7]|6[5-9]|[7-9]\d|1[01]\d|12[0-2]));/gi;
/** Web addresses are full of escapes. */
const WEB_ADDRESS = /:\/\/\S*$/;
const IN_PLAIN_WEB_ADDRESS = /(?<=https?:\/\/[\w./-]{1,200})/y;

const spellingsOf = (letter: string) =>
  letter < '\x80'
    ? letter
    : `(?:${[letter, ...new Set([letter, letter.toUpperCase()].map(encodeURIComponent))].join('|')})`;

function patternsOf(name: string): string[] {
  if (name === '') return [TOP];
  const ownMarks = new Set(name.match(/[^\p{ASCII}\p{L}\p{N}\p{M}]/gu)?.map(spellingsOf));
  const separators = `(?:${[SEPARATOR, ...ownMarks].join('|')}){0,40}`;
  return ['NFC', 'NFD'].map((form) => {
    const words =
      name
        .normalize(form)
        .toLowerCase()
        .match(/[\p{L}\p{N}\p{M}]+/gu) ?? [];
    const letters = words.map((word) => Array.from(word, spellingsOf).join('')).join(separators);
    return letters && letters + (name.endsWith('/') ? '' : MORE_OF_THE_PATH);
  });
}

const isInTag = (text: string, start: number) =>
  /[{<]/.test(text.slice(Math.max(0, start - 100), start).replace(/^[\s\S]*(?:[}>]|\n\n)/, ''));

/** Whether a name that stands at some place is surely only a part of a longer one, or a word in a sentence. */
function isNoLink(text: string, start: number, isFollowedBy: (ending: 'path' | 'no word') => boolean): boolean {
  if (text[start] === '/') return false;
  if (matchAt(IN_PLAIN_WEB_ADDRESS, text, start)) return true;
  const before = text.slice(Math.max(0, start - 3), start);
  if (/[\p{L}\d][-_]?$/u.test(before)) return !/%\w\w$/.test(before);
  if (/[/=#@$]$/.test(before) || isFollowedBy('path')) return false;
  const isProse = /(?:[\p{L}\d#] |[^\](]\(|[^}]`|\*)$/u.test(before) || !isFollowedBy('no word');
  // In a tag, a bare word may follow another.
  return isProse && !isInTag(text, start);
}

function hasNeedlessEscape(text: string): boolean {
  const isInAddress = (index: number) =>
    WEB_ADDRESS.test(text.slice(Math.max(0, index - 300), index).replace(/^[\s\S]*\]\(/, ''));
  return (text.includes('%') || text.includes('&#')) && hasMatch(text, NEEDLESS_ESCAPE, isInAddress);
}

/** Tells whether a global pattern matches at some offset that is not dismissed. */
function hasMatch(text: string, pattern: RegExp, isDismissed: (offset: number) => boolean): boolean {
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    if (!isDismissed(match.index)) return true;
    pattern.lastIndex = match.index + 1;
  }
  return false;
}

/** Returns a test of whether a text may hold a link that ends in one of the names. It errs towards yes. */
export function mentions(names: Iterable<string>): (text: string) => boolean {
  const patterns = new Set([...names].flatMap(patternsOf));
  // A name without letters could be anywhere.
  if (patterns.has('')) return () => true;
  const anyName = `(?:${[...patterns].join('|')})`;
  const pattern = new RegExp(anyName, 'gi');
  // Several names may start at one place, and end at different ones.
  const endings = {
    path: new RegExp(String.raw`${anyName}(?:\.\w|[/#])`, 'iy'),
    'no word': new RegExp(String.raw`${anyName}(?! ?[a-z\xc0-\uffff])`, 'iy'),
  };
  return (text) => {
    const isOfNoConcern = (index: number) =>
      isNoLink(text, index, (ending) => matchAt(endings[ending], text, index) !== null);
    return hasMatch(text, pattern, isOfNoConcern) || hasNeedlessEscape(text);
  };
}
