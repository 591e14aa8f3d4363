import { setMaxListeners } from 'node:events';
import { groupBy, lazyImport } from '@kblint/core';
import type { Answer, Limits, Question } from './answer.ts';
import { Asker, backoffsOf } from './asker.ts';
import { Connections } from './connections.ts';
import { exchange } from './exchange.ts';
import { Guard } from './guard.ts';
import { type Network, systemNetwork } from './network.ts';
import { Pacing } from './pacing.ts';
import { type Environment, readProxies } from './proxies.ts';

const pMap = lazyImport<typeof import('p-map')>('p-map');

export interface AskOptions {
  limits: Limits;
  trustProxy?: boolean;
  /** Ends the work. What is known by then is returned. */
  signal?: AbortSignal;
  onAnswer?(done: number, total: number): void;
  network?: Network;
  /** Where the proxy variables are read. By default, the process's. */
  environment?: Environment;
}

export interface AskResult {
  /** One for each question. */
  answers: Map<Question, Answer>;
  /** Whether any server took a connection, and whether any name was found on the internet. */
  hasReached: boolean;
  hasResolved: boolean;
}

/** The longest list goes first, as it takes the longest. */
function byHost(questions: readonly Question[]): Question[][] {
  const hosts = groupBy(questions, (question) => new URL(question.url).host);
  return [...hosts.values()].sort((a, b) => b.length - a.length);
}

export async function askAll(questions: readonly Question[], options: AskOptions): Promise<AskResult> {
  const { limits, trustProxy = false, network = systemNetwork, environment = process.env } = options;
  const proxyFor = readProxies(environment);
  // A wrong variable stops the run before any request.
  for (const { url } of questions) proxyFor(new URL(url));
  const end = new AbortController();
  const { signal } = end;
  setMaxListeners(0, signal);
  const guard = new Guard(network, backoffsOf(limits), signal);
  const connections = new Connections({ network, guard, proxyFor, trustProxy, timeoutMs: limits.timeoutMs });
  const pacing = new Pacing(limits, signal);
  const asker = new Asker(
    (request) => pacing.inTurn(request.url, () => exchange(connections, request, limits)),
    limits,
    signal,
  );

  const answers = new Map<Question, Answer>();
  const ask = async (question: Question) => {
    const answer = await asker.ask(question);
    // Closing the connections fails the requests that were under way, which is no answer.
    signal.throwIfAborted();
    answers.set(question, answer);
    options.onAnswer?.(answers.size, questions.length);
  };
  const { default: map } = pMap();
  const askHost = (ofHost: Question[]) => map(ofHost, ask, { concurrency: limits.perHost, signal });
  const interrupt = () => end.abort('the run was interrupted');
  const timer = setTimeout(() => end.abort('the time for all addresses ran out'), limits.totalMs);
  options.signal?.addEventListener('abort', interrupt, { signal });
  if (options.signal?.aborted) interrupt();
  try {
    await map(byHost(questions), askHost, { concurrency: limits.concurrency, signal });
  } catch (error) {
    if (!signal.aborted) throw error;
    for (const each of questions)
      if (!answers.has(each)) answers.set(each, { fault: 'unasked', reason: signal.reason });
  } finally {
    clearTimeout(timer);
    end.abort();
    await connections.close();
  }
  return { answers, hasReached: connections.hasReached, hasResolved: guard.hasResolved };
}
