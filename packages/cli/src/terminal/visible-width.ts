import { displayWidth } from '@kblint/core';

// biome-ignore lint/suspicious/noControlCharactersInRegex: a colour starts with the escape character
const COLOR = /\x1b\[\d+m/g;

/** The columns that text takes, whatever its colours. The build gives it to vfile-reporter as `string-width`. */
export default function visibleWidth(text: string): number {
  return displayWidth(text.includes('\x1b') ? text.replace(COLOR, '') : text);
}
