/** Places in the counters that all threads share. */
export const [NEXT_FILE, STARTED] = [0, 1];

const FILES_PER_TURN = 16;
let files = 0;

/** Await it after each file: the native parser's buffers are freed, and messages let in, only between turns of the event loop. */
export const releaseBuffers = (): Promise<void> | undefined =>
  ++files % FILES_PER_TURN === 0 ? new Promise((resolve) => setImmediate(resolve)) : undefined;

/** Takes the next free file until none is left. */
export async function takeFiles(
  counters: Int32Array,
  total: number,
  check: (index: number) => Promise<void> | undefined,
): Promise<void> {
  for (;;) {
    const index = Atomics.add(counters, NEXT_FILE, 1);
    if (index >= total) return;
    await check(index);
    await releaseBuffers();
  }
}
