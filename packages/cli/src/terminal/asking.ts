import type { WebHooks } from '@kblint/project';
import { createProgress } from './progress.ts';

/** While servers are asked, a terminal shows how far that is, and Ctrl-C ends it. A second one ends the process. */
export function terminalHooks(): WebHooks {
  const progress = createProgress('web addresses');
  return {
    onAnswer: progress.update,
    whileAsking(interrupt) {
      process.once('SIGINT', interrupt);
      return () => {
        process.off('SIGINT', interrupt);
        progress.clear();
      };
    },
  };
}
