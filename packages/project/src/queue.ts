/** Places in the counters that all threads share. */
export const [NEXT_FILE, STARTED] = [0, 1];

const FILES_PER_TURN = 16;

/** Takes the next free file until none is left. */
export async function takeFiles(
  counters: Int32Array,
  total: number,
  check: (index: number) => Promise<void> | undefined,
): Promise<void> {
  for (let count = 1; ; count++) {
    const index = Atomics.add(counters, NEXT_FILE, 1);
    if (index >= total) return;
    await check(index);
    // The native parser's buffers are freed, and workers' messages let in, only between turns of the event loop.
    if (count % FILES_PER_TURN === 0) await new Promise((resolve) => setImmediate(resolve));
  }
}
