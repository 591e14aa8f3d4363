const nextTurn = () => new Promise((resolve) => setImmediate(resolve));

/**
 * Puts Ctrl-C off until `act` is done, so that it leaves no temporary file and no half of a change. `hurry` asks for an
 * early end. A program that handles Ctrl-C itself is left to do so.
 */
export async function holdInterrupt<Result>(act: () => Result | Promise<Result>, hurry?: () => void): Promise<Result> {
  if (process.listenerCount('SIGINT') > 0) return act();
  let interrupted = false;
  const note = () => {
    interrupted = true;
    hurry?.();
  };
  process.once('SIGINT', note);
  try {
    return await act();
  } finally {
    // Signals are let in when the event loop polls, which it is sure to do between two turns.
    await nextTurn();
    await nextTurn();
    process.off('SIGINT', note);
    if (interrupted) process.kill(process.pid, 'SIGINT');
  }
}
