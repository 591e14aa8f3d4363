import { attempt } from '@kblint/core';

// Selectors are written with Rust's regular expressions, as mdq takes them.

const WORD = '\\p{L}\\p{M}\\p{N}_';
const POSIX_CLASSES: Readonly<Record<string, string>> = {
  alnum: '0-9A-Za-z',
  alpha: 'A-Za-z',
  ascii: '\\0-\\x7f',
  blank: ' \\t',
  cntrl: '\\0-\\x1f\\x7f',
  digit: '0-9',
  graph: '!-~',
  lower: 'a-z',
  print: ' -~',
  punct: '!-\\/:-@\\[-`\\{-~',
  space: '\\t-\\r ',
  upper: 'A-Z',
  word: '\\w',
  xdigit: '0-9A-Fa-f',
};
const OUTSIDE_CLASS: Readonly<Record<string, string>> = {
  '\\A': '(?<![^])',
  '\\z': '(?![^])',
  '\\w': `[${WORD}]`,
  '\\W': `[^${WORD}]`,
  '\\b': `(?:(?<=[${WORD}])(?![${WORD}])|(?<![${WORD}])(?=[${WORD}]))`,
  '\\B': `(?:(?<=[${WORD}])(?=[${WORD}])|(?<![${WORD}])(?![${WORD}]))`,
  '(?P<': '(?<',
  ']': '\\]',
  '}': '\\}',
};
const TOKEN = /\\[pPx]\{[^{}]*\}|\\[pP][A-Z]|\\.|\[:[a-z]+:\]|\[\^?\]?|\(\?P<|\{\d+(?:,\d*)?\}|./gsu;

/** `\pL` needs braces here, and a script needs its prefix. */
function property(token: string): string {
  const name = token.slice(2).replace(/[{}]/g, '');
  const plain = `${token.slice(0, 2)}{${name}}`;
  return attempt(() => new RegExp(plain, 'u').source) ?? `${token.slice(0, 2)}{Script=${name}}`;
}

function translateEscape(token: string): string {
  if (/^\\[pP]./.test(token)) return property(token);
  if (token.startsWith('\\x{')) return `\\u${token.slice(2)}`;
  return /^\\[^\dA-Za-z]/.test(token) ? `\\u{${token.codePointAt(1)?.toString(16)}}` : token;
}

function translate(pattern: string, ignoresSpace: boolean): string {
  let inClass = false;
  let inComment = false;
  return pattern.replace(TOKEN, (token) => {
    if (inClass) {
      inClass = !token.endsWith(']') || /^(?:\\|\[:)/.test(token);
      if (token.startsWith('[:')) return POSIX_CLASSES[token.slice(2, -2)] ?? token;
      return token === '\\w' ? WORD : translateEscape(token);
    }
    inComment = ignoresSpace && (inComment ? token !== '\n' : token === '#');
    if (inComment || (ignoresSpace && token.trim() === '')) return '';
    inClass = /^\[(?!:)/.test(token);
    return inClass ? token.replace(']', '\\]') : (OUTSIDE_CLASS[token] ?? translateEscape(token));
  });
}

/** A global expression. Throws a `SyntaxError` if the pattern is none. */
export function compileRegex(pattern: string): RegExp {
  const [opening = '', flags = ''] = /^\(\?([imsux]+)\)/.exec(pattern) ?? [];
  const source = translate(pattern.slice(opening.length), flags.includes('x'));
  const regex = new RegExp(source, [...new Set(`gu${flags.replaceAll('x', '')}`)].join(''));
  // A pattern that is too deep or too large fails only on its first use.
  ''.search(regex);
  return regex;
}

/** A replacement with its `$1`, `$name`, `${name}` and `$$` filled in. */
export const expand = (replacement: string, match: RegExpMatchArray): string =>
  replacement.replace(/\$(?:\$|(\w+)|\{(\w+)\})/g, (_, bare?: string, braced?: string) => {
    const name = bare ?? braced;
    if (name === undefined) return '$';
    return (/^\d+$/.test(name) ? match[Number(name)] : match.groups?.[name]) ?? '';
  });
