import { messageOf, UserError } from '@kblint/core';
import { shorten } from './bounds.ts';

const MAX_LENGTH = 4000;

/** The library words its remedies for the command line, whose commands and flags are tools and arguments here. */
const inToolTerms = (message: string) =>
  message
    .replace(
      /(?<=\b(?:[Uu]se|or|with|and|text,) )--(force|keep|to|unlink|all|nth|set|find|with)\b/g,
      'the argument "$1"',
    )
    .replace(/(\. )?"kblint (list|outline|query|edit|extract|delete)\b[^"\n]*"/g, (_, stop, name) =>
      stop ? `. The ${name} tool` : `the ${name} tool`,
    );

/** The text of a tool error. */
export function explain(error: unknown): string {
  const message = shorten(messageOf(error), MAX_LENGTH);
  return error instanceof UserError
    ? inToolTerms(message)
    : `${message}. This is a fault in kblint or a plugin; the command line shows where, with KBLINT_DEBUG=1.`;
}
