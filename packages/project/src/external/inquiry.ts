import { plural } from '@kblint/core';
import { ioError } from '@kblint/files';
import type { DeadUrlOptions } from '@kblint/rules';
import { type Answer, type AskResult, askAll, faultOf, type Limits, type Question } from '@kblint/web';
import type { Project } from '../project.ts';
import type { RunOptions } from '../threads/threads.ts';
import { AnswerCache } from './answer-cache.ts';
import type { Use } from './gather.ts';

const BACKOFF_MS = 500;
/** How many cached addresses are asked again, when no other shows that the network works. */
const WITNESSES = 3;

const limitsOf = (options: DeadUrlOptions): Limits => ({
  concurrency: options.concurrency,
  perHost: options.per_host,
  timeoutMs: Math.ceil(1000 * options.timeout),
  totalMs: 1000 * options.total_timeout,
  retries: options.retries,
  backoffMs: BACKOFF_MS,
  maxRetryAfterMs: 1000 * options.max_retry_after,
  maxRedirects: options.max_redirects,
  maxBytes: options.max_bytes,
});

const pageOf = ({ url }: Use) => url.href.replace(/#.*/, '');

/** The questions of one run, each asked once, and their answers. */
export class Inquiry {
  isInterrupted = false;
  namesResolve = false;
  #hasReached = false;
  readonly #questions = new Map<string, Question & { fragments: string[] }>();
  readonly #answers = new Map<Question, Answer>();
  readonly #cached = new Set<Question>();

  constructor(
    private readonly project: Project,
    private readonly run: RunOptions,
  ) {}

  add(use: Use, { allow_private: allowPrivate, fragments }: DeadUrlOptions): void {
    const url = pageOf(use);
    const question = this.#questions.get(`${allowPrivate} ${url}`) ?? { url, allowPrivate, fragments: [] };
    this.#questions.set(`${allowPrivate} ${url}`, question);
    const fragment = use.url.hash.slice(1);
    if (fragments && fragment && !question.fragments.includes(fragment)) question.fragments.push(fragment);
  }

  /** For a use that was added before `ask`. */
  answerTo(use: Use, { allow_private }: DeadUrlOptions): Answer {
    return this.#answers.get(this.#questions.get(`${allow_private} ${pageOf(use)}`) as Question) as Answer;
  }

  /** The answers that the network gave in this run. */
  get #tried(): Answer[] {
    const fresh = [...this.#answers].flatMap(([question, answer]) => (this.#cached.has(question) ? [] : answer));
    return fresh.filter((answer) => faultOf(answer) !== 'private');
  }

  /** What to say if no server could be reached. */
  get outage(): string | undefined {
    const tried = this.#tried;
    const [first] = tried;
    if (this.#hasReached || this.isInterrupted || !first) return undefined;
    // A host that is found not to exist is an answer, where others are found.
    if (this.namesResolve && tried.every((answer) => faultOf(answer) === 'no-host')) return undefined;
    const cause = 'fault' in first ? first.reason : `the proxy answered ${first.status}`;
    return `No web address could be reached (${tried.length} tried; first, ${cause}). Check the network and the proxy variables; behind a proxy that must look names up, set "trust_proxy".`;
  }

  get interruption(): string | undefined {
    const { length } = this.#tried.filter((answer) => faultOf(answer) === 'unasked');
    return this.isInterrupted ? `Interrupted, with ${plural(length, 'answer')} still to come.` : undefined;
  }

  /** A few addresses that were good within the day, on hosts of their own, names before IP addresses. */
  #witnesses(): Question[] {
    const byHost = new Map(Array.from(this.#cached, (question) => [new URL(question.url).hostname, question]));
    const hosts = [...byHost.keys()].sort((a, b) => Number(/[a-z]$/.test(b)) - Number(/[a-z]$/.test(a)));
    return hosts.slice(0, WITNESSES).map((host) => ({ ...(byHost.get(host) as Question), fragments: [] }));
  }

  async #askServers(questions: Question[], options: DeadUrlOptions): Promise<void> {
    const { network, environment, onAnswer, whileAsking } = this.run.web ?? {};
    const interruption = new AbortController();
    const { signal } = interruption;
    const limits = limitsOf(options);
    const common = { limits, trustProxy: options.trust_proxy, signal, network, environment };
    const note = ({ hasReached, hasResolved }: AskResult) => {
      this.#hasReached ||= hasReached;
      this.namesResolve ||= hasResolved;
    };
    const since = performance.now();
    const finish = whileAsking?.(() => interruption.abort(), questions.length);
    try {
      const result = await askAll(questions, { ...common, onAnswer });
      note(result);
      for (const [question, answer] of result.answers) this.#answers.set(question, answer);
      const lacksNames = !this.namesResolve && this.#tried.some((answer) => faultOf(answer) === 'no-host');
      const totalMs = limits.totalMs - (performance.now() - since);
      if ((lacksNames || this.outage) && totalMs > 0)
        note(await askAll(this.#witnesses(), { ...common, limits: { ...limits, totalMs } }));
    } finally {
      finish?.();
    }
    this.isInterrupted = signal.aborted;
  }

  /** `options` give the limits. */
  async ask(options: DeadUrlOptions, usesCache: boolean): Promise<void> {
    const cache = usesCache ? new AnswerCache(this.project.cwd) : undefined;
    const open: Question[] = [];
    for (const question of this.#questions.values()) {
      const known = cache?.get(question);
      if (known) {
        this.#answers.set(question, known);
        this.#cached.add(question);
      } else open.push(question);
    }
    if (open.length === 0) return;
    await this.#askServers(open, options);
    for (const question of open) cache?.set(question, this.#answers.get(question) as Answer);
    try {
      cache?.save();
    } catch (error) {
      this.run.onNotice?.(ioError('write', 'the cache', error).message);
    }
  }
}
