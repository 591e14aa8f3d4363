import { messageOf, type Options, remember } from '@kblint/core';
import { parseSelector, type Selector } from '@kblint/selectors';

type Entry = string | { readonly selector?: string; readonly message?: string };

export const SELECTORS_OPTION = {
  type: 'array',
  default: [],
  description: 'Selectors, each alone or with the message to report',
  items: {
    type: ['string', 'object'],
    properties: { selector: { type: 'string' }, message: { type: 'string' } },
    required: ['selector'],
    additionalProperties: false,
  },
} as const;

const parsed = new Map<string, Selector>();

export function readEntry(entry: Entry): { source: string; selector: Selector; message?: string } {
  const { selector: source = '', message } = typeof entry === 'string' ? { selector: entry } : entry;
  return { source, selector: remember(parsed, source, () => parseSelector(source)), message };
}

export function checkSelectors({ selectors = [] }: Options): { key: string; problem: string } | undefined {
  for (const [index, entry] of (selectors as readonly Entry[]).entries()) {
    const key = `selectors.${index}`;
    try {
      if (readEntry(entry).selector.length === 0)
        return { key, problem: 'the selector is empty. Write one, such as "# Usage".' };
    } catch (error) {
      return { key, problem: messageOf(error) };
    }
  }
  return undefined;
}
