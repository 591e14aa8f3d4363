import { defineRule, flag, type OptionsOf } from '@kblint/core';
import { webLinksOf } from './web-links.ts';

const count = (initial: number, minimum: number, maximum: number, description: string) =>
  ({ type: 'integer', default: initial, minimum, maximum, description }) as const;
const seconds = (initial: number, maximum: number, description: string) =>
  ({ type: 'number', default: initial, exclusiveMinimum: 0, maximum, description }) as const;

const ANSWERS = { type: 'array', items: { type: ['integer', 'string'] } } as const;
const ANSWER = /^(?:[2-5](?:\d\d|xx)|no-host|timeout|reset|refused|tls)$/;

const OPTIONS = {
  ignore: { type: 'array', items: { type: 'string' }, default: [], description: 'Globs of addresses to pass over' },
  dead: { ...ANSWERS, default: [404, 410, 'no-host'], description: 'The answers that mean that a page is gone' },
  alive: { ...ANSWERS, default: [], description: 'The answers besides 2xx that mean that a page is there' },
  redirects: flag(false, 'Warn of permanent redirects'),
  fragments: flag(false, 'Warn of fragments that a page of HTML lacks'),
  allow_private: flag(false, 'Contact loopback, private and link-local addresses too'),
  trust_proxy: flag(false, 'Let the proxy look names up, and rely on it to refuse private addresses'),
  concurrency: count(32, 1, 256, 'How many requests may be under way'),
  per_host: count(4, 1, 64, 'How many of them may go to one host'),
  timeout: seconds(15, 600, 'Seconds for one request'),
  total_timeout: seconds(600, 86_400, 'Seconds for all requests'),
  retries: count(2, 0, 8, 'How often a fault that may pass is tried again'),
  max_retry_after: count(30, 0, 3600, 'The longest Retry-After, in seconds, that is waited for'),
  max_redirects: count(10, 0, 50, 'How many redirects are followed'),
  max_bytes: count(5_000_000, 1, 100_000_000, 'How much of a page is read for its fragments'),
} as const;

export type DeadUrlOptions = OptionsOf<typeof OPTIONS>;

/** A server chose this text. No language may read a part of it as syntax, or its end as punctuation. */
const inert = (url: string) =>
  url.replace(/(?<!^https?:\/\/[^/]*)[[\]]|[()<>{}"'`|\\^*$]|(?<=&#?\w+);|[.,:;!_~]$/g, (character) => {
    return `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
  });

/** The run asks the servers before any rule runs, and hands each file what it found. */
export default defineRule({
  name: 'dead-url',
  kind: 'document',
  description: 'With --external, web addresses lead to pages that exist',
  fix: 'unsafe',
  needsNetwork: true,
  options: OPTIONS,
  checkOptions(options) {
    for (const key of ['dead', 'alive']) {
      const wrong = [options[key] ?? []].flat().find((each) => !ANSWER.test(String(each)));
      const expected = 'a status such as 404 or "5xx", or "no-host", "timeout", "reset", "refused" or "tls"';
      if (wrong !== undefined) return { key, problem: `holds ${JSON.stringify(wrong)}, which is not ${expected}` };
    }
    return undefined;
  },
  create: ({ document, report }) => ({
    document() {
      const { webFindings } = document.file;
      for (const link of webFindings ? webLinksOf(document) : []) {
        const finding = webFindings?.get(link.url);
        if (!finding) continue;
        const { message, minor, movedTo, hasSecret } = finding;
        const { start, end } = link;
        const fix = movedTo && !link.isComputed ? { start, end, text: inert(movedTo) } : undefined;
        // A baseline stores the text that is reported.
        report({ start, end: hasSecret ? Math.min(end, start + 'https:'.length) : end }, message, { minor, fix });
      }
    },
  }),
});
