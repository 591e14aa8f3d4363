import type { AskOptions } from '@kblint/web';

/** What a front may add to a run that checks web addresses. */
export interface WebHooks extends Pick<AskOptions, 'network' | 'environment' | 'onAnswer'> {
  /** Called when the requests start, with what ends them early. What it returns is called when they have ended. */
  whileAsking?(interrupt: () => void, total: number): () => void;
}
