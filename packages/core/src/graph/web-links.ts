import type { Range } from '../document/source.ts';

/** A link or image that leads to the web. The range is where its address is written. It is never among the facts. */
export interface WebLink extends Range {
  /** With escapes undone. */
  url: string;
  /** The text in the range only stands for the address, and so cannot be replaced by another. */
  isComputed?: boolean;
}

/** What is wrong with a web address. */
export interface WebProblem {
  message: string;
  minor?: boolean;
  movedTo?: string;
  hasSecret?: boolean;
}

/** A use of a web address that could not be judged. */
export interface UncheckedAddress {
  path: string;
  line: number;
  column: number;
  /** Without its credentials. */
  url: string;
  reason: string;
}

/** Counts links, so an address counts as often as it is used. */
export interface WebSummary {
  checked: number;
  unchecked: number;
  /** Examples, placeholders, and what the config or a comment leaves out. */
  skipped: number;
  uncheckedLinks: UncheckedAddress[];
}

export const isWebAddress = (url: string): boolean => /^(?:https?:\/\/|\/\/[\w-]+\.)/i.test(url);
