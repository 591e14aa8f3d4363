const nextTurn = () => new Promise((resolve) => setImmediate(resolve));

/** These are Ctrl-C, a plain `kill`, and a terminal that closes. */
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Puts a request to stop off until `act` is done, so that it leaves no temporary file and no half of a change. `hurry`
 * asks for an early end. A program that handles a signal itself is left to do so.
 */
export async function holdInterrupt<Result>(act: () => Result | Promise<Result>, hurry?: () => void): Promise<Result> {
  const held = SIGNALS.filter((signal) => process.listenerCount(signal) === 0);
  if (held.length === 0) return act();
  let received: NodeJS.Signals | undefined;
  const note = (signal: NodeJS.Signals) => {
    received ??= signal;
    hurry?.();
  };
  for (const signal of held) process.on(signal, note);
  try {
    return await act();
  } finally {
    // Signals are let in when the event loop polls, which it is sure to do between two turns.
    await nextTurn();
    await nextTurn();
    for (const signal of held) process.off(signal, note);
    // Windows tells of a closing terminal, but cannot send that signal.
    if (received) process.kill(process.pid, process.platform === 'win32' ? 'SIGINT' : received);
  }
}
