import type { WebHooks } from '@kblint/project';
import { createProgress } from './progress.ts';

const REDRAW_MS = 200;

/** While servers are asked, a terminal shows how far that is, and Ctrl-C ends it. A second one ends the process. */
export function terminalHooks(): WebHooks {
  let answered = 0;
  return {
    onAnswer(done) {
      answered = done;
    },
    whileAsking(interrupt, total) {
      const { update, clear } = createProgress('web addresses');
      // By the clock, since it is when no answers come that the user wonders.
      const timer = update && setInterval(() => update(answered, total), REDRAW_MS);
      process.once('SIGINT', interrupt);
      return () => {
        process.off('SIGINT', interrupt);
        clearInterval(timer);
        clear();
      };
    },
  };
}
