import { setTimeout as sleep } from 'node:timers/promises';
import type { Failure, Limits } from './answer.ts';
import type { Reply } from './exchange.ts';

/** Lets a number of tasks run at once, in the order that they came. */
class Slots {
  readonly #waiting: (() => void)[] = [];

  constructor(private free: number) {}

  async use<Result>(task: () => Promise<Result>): Promise<Result> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((enter) => this.#waiting.push(enter));
    try {
      return await task();
    } finally {
      const next = this.#waiting.shift();
      if (next) next();
      else this.free++;
    }
  }
}

interface Host {
  slots: Slots;
  /** The time before which it wants no request. */
  quietUntil: number;
  /** The addresses that it has turned away or left waiting, since it last answered one. */
  spurned: Set<string>;
}

/** After this many, the rest of a host's addresses are not asked. */
const MOST_SPURNED = 12;

const spurns = (reply: Reply | Failure) =>
  'status' in reply ? reply.status === 429 : reply.fault === 'timeout' || reply.fault === 'refused';

/** Holds every request to the limits, also one that a redirect sends to another host. A wait takes no host's turn. */
export class Pacing {
  readonly #all: Slots;
  readonly #hosts = new Map<string, Host>();

  constructor(
    private readonly limits: Limits,
    private readonly signal: AbortSignal,
  ) {
    this.#all = new Slots(limits.concurrency);
  }

  /** Rejects once the signal is aborted. */
  inTurn(url: URL, send: () => Promise<Reply | Failure>): Promise<Reply | Failure> {
    const { limits, signal } = this;
    const host = this.#hosts.get(url.host) ?? { slots: new Slots(limits.perHost), quietUntil: 0, spurned: new Set() };
    this.#hosts.set(url.host, host);
    const sendUnlessQuiet = async () => {
      signal.throwIfAborted();
      if (host.quietUntil > performance.now()) return undefined;
      const reply = await send();
      const wait = ('status' in reply && reply.retryAfterMs) || 0;
      if (wait <= limits.maxRetryAfterMs) host.quietUntil = Math.max(host.quietUntil, performance.now() + wait);
      if (spurns(reply)) host.spurned.add(url.href);
      else host.spurned.clear();
      return reply;
    };
    return host.slots.use(async () => {
      for (;;) {
        if (host.spurned.size >= MOST_SPURNED && !host.spurned.has(url.href))
          return { fault: 'unasked', reason: `its host turned away ${MOST_SPURNED} addresses in a row` };
        const wait = host.quietUntil - performance.now();
        if (wait > 0) await sleep(wait, undefined, { signal });
        const reply = await this.#all.use(sendUnlessQuiet);
        if (reply) return reply;
      }
    });
  }
}
