// Finds a name as a link may spell it: in any letter case, with any punctuation, and percent-encoded or not.

const SEPARATORS = String.raw`(?:%[\da-f]{2}|&#?\w+;|[^a-z\d\n])`;
/** The segment goes on, or another follows. */
const MORE_OF_THE_PATH = String.raw`(?![-_]?[a-z\d]|/(?!index\.html)[a-z\d])`;
/** A destination that is one slash. */
const TOP = String.raw`(?<=[("'<=}[]|: )/(?![^\s#?)\]>|"'])`;
/** A letter or digit that is escaped without need, which could hide any name. */
const NEEDLESS_ESCAPE =
  /%(?:3\d|[46][1-9a-f]|[57][\da])|&#(?:x0*[3-7][\da-f]|0*(?:4[89]|5[0-7]|6[5-9]|[7-9]\d|1[01]\d|12[0-2]));/gi;
/** Web addresses are full of escapes. */
const WEB_ADDRESS = /:\/\/\S*$/;

const spellingsOf = (letter: string) =>
  letter < '\x80'
    ? letter
    : `(?:${[letter, ...new Set([letter, letter.toUpperCase()].map(encodeURIComponent))].join('|')})`;

function patternsOf(name: string): string[] {
  if (name === '') return [TOP];
  return ['NFC', 'NFD'].map((form) => {
    const words =
      name
        .normalize(form)
        .toLowerCase()
        .match(/[\p{L}\p{N}\p{M}]+/gu) ?? [];
    const letters = words.map((word) => Array.from(word, spellingsOf).join('')).join(`${SEPARATORS}{0,40}`);
    return letters && letters + (name.endsWith('/') ? '' : MORE_OF_THE_PATH);
  });
}

const isInTag = (text: string, start: number) =>
  /[{<]/.test(text.slice(Math.max(0, start - 100), start).replace(/^[\s\S]*(?:[}>]|\n\n)/, ''));

/** Whether a name that stands at some place is surely only a part of a longer one, or a word in a sentence. */
function isNoLink(text: string, start: number, end: number): boolean {
  if (text[start] === '/') return false;
  const before = text.slice(Math.max(0, start - 3), start);
  const after = text.slice(end, end + 2);
  if (/[\p{L}\d][-_]?$/u.test(before)) return !/%\w\w$/.test(before);
  if (/[/=#@$]$/.test(before) || /^(?:\.\w|[/#])/.test(after)) return false;
  const isProse = /(?:[\p{L}\d] |[^\](]\(|[^}]`|\*)$/u.test(before) || /^ ?\p{L}/u.test(after);
  // In a tag, a bare word may follow another.
  return isProse && !isInTag(text, start);
}

function hasNeedlessEscape(text: string): boolean {
  for (const { index } of text.matchAll(NEEDLESS_ESCAPE))
    if (!WEB_ADDRESS.test(text.slice(Math.max(0, index - 300), index).replace(/^[\s\S]*\]\(/, ''))) return true;
  return false;
}

/** Returns a test of whether a text may hold a link that ends in one of the names. It errs towards yes. */
export function mentions(names: Iterable<string>): (text: string) => boolean {
  const patterns = new Set([...names].flatMap(patternsOf));
  // A name without letters could be anywhere.
  if (patterns.has('')) return () => true;
  // The longest goes first, so that a name does not hide another that starts with it.
  const pattern = new RegExp([...patterns].sort((a, b) => b.length - a.length).join('|'), 'gi');
  return (text) => {
    pattern.lastIndex = 0;
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      if (!isNoLink(text, match.index, pattern.lastIndex)) return true;
      pattern.lastIndex = match.index + 1;
    }
    return hasNeedlessEscape(text);
  };
}
