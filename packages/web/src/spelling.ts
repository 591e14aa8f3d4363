import { percentDecode, SECRET_VALUE } from '@kblint/core';

// What can be told from the way an address is written.

/** The names that are set aside for examples and tests, and those that only Tor resolves. */
const RESERVED_NAME = /(?:^|\.)(?:example\.(?:com|net|org|edu)|example|test|invalid|localhost|onion)\.?$/;
const EXAMPLE_IP = /^(?:192\.0\.2|198\.51\.100|203\.0\.113)\.\d+$|^\[2001:db8:/;
const PLACEHOLDER_HOST =
  /[*$…]|^\.|\.\.|(?:^|\.)(?:x{3,}|(?:your|my)[-_]?(?:own-)?(?:domain|site|website|server|host|company|org|app|user(?:name)?)|your[-_][\w-]+)\.|\.tld$/;
const PLACEHOLDERS = [
  /[{}<>…]|REPLACE_?ME|CHANGE_?ME/,
  // Variables of a shell, a route or a format string.
  /\$\(|\$[A-Z][A-Z_]+\b|\/:[a-z_]{2,}(?=[/?#]|$)|[/=]%s(?![\w%])|%[A-Z]+_[A-Z_]+%/,
  /[/=](?:\.{3}|\*+|\[[a-z_-]+\])(?=[/?#&]|$)/i,
  /[/=](?:(?:YOUR|MY|INSERT|REPLACE)[_-][A-Z_-]+|your[_-](?:user(?:name)?|name|org|repo|project|token|id)|USERNAME|OWNER|X{4,})(?=[/?#&.]|$)/,
];

/** The address that a link names. `undefined` if it is an example, or has a part that the reader must fill in. */
export function readAddress(written: string): URL | undefined {
  const url = URL.parse(written.startsWith('//') ? `https:${written}` : written);
  if (!url || [RESERVED_NAME, EXAMPLE_IP, PLACEHOLDER_HOST].some((pattern) => pattern.test(url.hostname)))
    return undefined;
  // A query may hold encoded JSON, so there only the braces of a template count.
  const plain = percentDecode(url.pathname) + written.replace(/%7B%7B/gi, '{').replace(/#.*/s, '');
  return PLACEHOLDERS.some((pattern) => pattern.test(written) || pattern.test(plain)) ? undefined : url;
}

/** A password with a `/` or `#` in it makes the user look like a host, but is a password all the same. */
const USER = /^((?:[a-z]+:)?[/\\]{2,9})(?:[^/?#.:@[]+:.*|[^/?#]*)@/is;

/** An address without its user and password, and without the values of parameters that are named like secrets. */
export const withoutSecrets = (written: string): string => written.replace(USER, '$1***@').replace(SECRET_VALUE, '***');

export const hasSecret = (written: string): boolean => withoutSecrets(written) !== written;
