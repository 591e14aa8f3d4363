import { escapeRegExp, messageOf } from '@kblint/core';
import { compileRegex } from './regex.ts';
import type { Scanner } from './scanner.ts';

/** A test on some text. Without a pattern, any text passes. */
export interface Matcher {
  pattern?: RegExp;
  /** From `!s/pattern/replacement/`. */
  replacement?: string;
}

/** Not a literal, whose Unicode classes would be built whenever kblint starts. */
const STARTS_BARE_TEXT = '(?=[\\p{L}\\p{N}])';
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };

function readEscape(scanner: Scanner): string {
  const [simple] = scanner.match(/["'`\\nrt]/y) ?? [];
  if (simple) return ESCAPES[simple] ?? simple;
  if (!scanner.take('u{')) scanner.fail('expected one of " \' ` \\ n r t or u{…} after a backslash');
  const { at } = scanner;
  const [, digits] = scanner.match(/([\da-f]{1,6})\}/iy) ?? scanner.fail('expected 1 to 6 hex digits and "}"');
  const code = Number(`0x${digits}`);
  if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) scanner.fail(`there is no character ${digits}`, at);
  return String.fromCodePoint(code);
}

function readQuoted(scanner: Scanner, quote: string): string {
  let text = scanner.takeUntil(`${quote}\\`);
  while (scanner.take('\\')) text += readEscape(scanner) + scanner.takeUntil(`${quote}\\`);
  if (!scanner.take(quote)) scanner.fail(`expected a closing ${quote}`);
  return text;
}

/** Up to the next slash that has no backslash before it. */
function readToSlash(scanner: Scanner): string {
  let text = scanner.takeUntil('/\\');
  while (scanner.take('\\')) {
    text += (scanner.take('/') ? '/' : scanner.take('\\') ? '\\\\' : '\\') + scanner.takeUntil('/\\');
  }
  if (!scanner.take('/')) scanner.fail('expected a closing /');
  return text;
}

function compile(scanner: Scanner, at: number, build: () => RegExp): RegExp {
  try {
    return build();
  } catch (error) {
    const reason = messageOf(error).split(': ').at(-1)?.toLowerCase();
    return scanner.fail(`this is no regular expression (${reason})`, at);
  }
}

function readRegex(scanner: Scanner): RegExp {
  const { at } = scanner;
  const pattern = readToSlash(scanner);
  return compile(scanner, at, () => compileRegex(pattern));
}

function readText(scanner: Scanner, closers: string): Matcher {
  // Where a space ends the text, none may stand inside it.
  const gap = () => (closers.includes(' ') ? scanner : scanner.skipSpace());
  const { at } = scanner;
  const start = scanner.take('^') ? '^' : '';
  const [quote] = gap().match(/["']/y) ?? [];
  const isBare = !quote && scanner.match(new RegExp(STARTS_BARE_TEXT, 'uy'));
  if (!quote && !isBare && !start) return {};
  const text = quote ? readQuoted(scanner, quote) : isBare ? scanner.takeUntil(`${closers}$`).trimEnd() : '';
  const end = gap().take('$') ? '$' : '';
  if (!quote && !isBare && !end) scanner.fail('expected text after "^"');
  const literal = escapeRegExp(text);
  return { pattern: compile(scanner, at, () => compileRegex(`${quote ? '' : '(?i)'}${start}${literal}${end}`)) };
}

/** Reads a matcher, which may be empty. Text without quotes runs up to one of the `closers`. */
export function readMatcher(scanner: Scanner, closers: string): Matcher {
  if (!closers.includes(' ')) scanner.skipSpace();
  if (scanner.take('*')) return {};
  if (scanner.take('/')) return { pattern: readRegex(scanner) };
  if (scanner.take('!s/')) return { pattern: readRegex(scanner), replacement: readToSlash(scanner) };
  return readText(scanner, closers);
}
