import { setTimeout as sleep } from 'node:timers/promises';
import { remember } from '@kblint/core';
import { type Answer, type Failure, isSuccess, type Limits, type Question } from './answer.ts';
import { Cookies } from './cookies.ts';
import type { Method, Reply, Request } from './exchange.ts';
import { lacks } from './page-ids.ts';

const PERMANENT = [301, 308];
const REDIRECTS = [...PERMANENT, 302, 303, 307];

export const backoffsOf = ({ retries, backoffMs }: Limits): number[] =>
  Array.from({ length: retries }, (_, index) => backoffMs * 2 ** index);

/** This is the end of a chain of redirects. */
interface Arrival {
  reply: Reply | Failure;
  movedTo?: string;
  /** A redirect has given a fragment, which takes the place of the link's own. */
  hasOtherFragment?: boolean;
}

/** Follows an address to its answer. A request that two addresses lead to is sent once. */
export class Asker {
  readonly #replies = new Map<string, Promise<Reply | Failure>>();

  constructor(
    private readonly send: (request: Request) => Promise<Reply | Failure>,
    private readonly limits: Limits,
    private readonly signal: AbortSignal,
  ) {}

  /** Whether asking again can do no good, or is unwelcome. A lookup has had its retries. */
  #isFinal(reply: Reply | Failure): boolean {
    if ('status' in reply) return (reply.retryAfterMs ?? 0) > this.limits.maxRetryAfterMs;
    return ['private', 'no-host', 'unasked'].includes(reply.fault);
  }

  #mayPass(reply: Reply | Failure): boolean {
    if (this.#isFinal(reply)) return false;
    if (!('status' in reply)) return true;
    return reply.status >= 500 || [408, 425, 429].includes(reply.status) || reply.retryAfterMs !== undefined;
  }

  /** A HEAD is sent once, since a GET follows if it fails. */
  async #sendWithRetries(request: Request): Promise<Reply | Failure> {
    let reply = await this.send(request);
    for (const wait of request.method === 'HEAD' ? [] : backoffsOf(this.limits)) {
      if (!this.#mayPass(reply)) break;
      await sleep(wait, undefined, { signal: this.signal });
      reply = await this.send(request);
    }
    return reply;
  }

  #visit(request: Request): Promise<Reply | Failure> {
    const key = `${request.method} ${request.allowPrivate} ${request.url.href} ${request.cookie}`;
    return remember(this.#replies, key, () => this.#sendWithRetries(request));
  }

  async #follow(question: Question, method: Method): Promise<Arrival> {
    const { allowPrivate = false } = question;
    let url = new URL(question.url);
    let movedTo: string | undefined;
    let isPermanent = true;
    let fragment = '';
    const cookies = new Cookies();
    for (let hops = 0; hops <= this.limits.maxRedirects; hops++) {
      const reply = await this.#visit({ url, method, allowPrivate, cookie: cookies.headerFor(url) });
      if ('fault' in reply && hops > 0) return { reply: { ...reply, reason: `after a redirect, ${reply.reason}` } };
      if ('fault' in reply) return { reply };
      const location = REDIRECTS.includes(reply.status) ? reply.location : reply.page?.refresh;
      if (!location) return { reply, movedTo, hasOtherFragment: fragment !== '' };
      cookies.take(url, reply.cookies);
      const next = URL.parse(location, url.href);
      if (!next || !/^https?:$/.test(next.protocol))
        return { reply: { fault: 'other', reason: 'it redirects to something that is no web address' } };
      // Credentials are for the server that they were written for.
      if (next.origin === url.origin && !next.username) [next.username, next.password] = [url.username, url.password];
      isPermanent &&= PERMANENT.includes(reply.status);
      fragment = next.hash || fragment;
      next.hash = '';
      // An address with a session's id is none to link to.
      if (isPermanent) movedTo = cookies.appearIn(next.href) ? undefined : next.href + fragment;
      url = next;
    }
    return { reply: { fault: 'other', reason: `it redirects more than ${this.limits.maxRedirects} times` } };
  }

  /** Many servers mishandle HEAD, so only its good answers are believed. */
  async ask(question: Question): Promise<Answer> {
    const { fragments = [] } = question;
    const first = await this.#follow(question, fragments.length > 0 ? 'READ' : 'HEAD');
    const stands = fragments.length > 0 || isSuccess(first.reply) || this.#isFinal(first.reply);
    const { reply, movedTo, hasOtherFragment } = stands ? first : await this.#follow(question, 'GET');
    if ('fault' in reply) return reply;
    const { status, page } = reply;
    const missing = hasOtherFragment ? undefined : page && fragments.filter((fragment) => lacks(page.ids, fragment));
    return { status, movedTo, ...(missing?.length && { missing, isCutShort: page?.isCutShort }) };
  }
}
