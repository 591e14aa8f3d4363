/** A virus scanner or an indexer lets go of a file within moments. Together these make 1.3 seconds. */
const WAITS_MS = [10, 20, 40, 80, 160, 320, 640];

/** Windows refuses to rename or delete a file that is open with the codes that it has for missing rights. */
function mayBeBusy({ code, syscall }: NodeJS.ErrnoException): boolean {
  const movesFile = syscall === 'rename' || syscall === 'unlink';
  return code === 'EBUSY' || (process.platform === 'win32' && movesFile && (code === 'EPERM' || code === 'EACCES'));
}

/** Tries again while another program has the file open. If that lasts, it throws with the code `EBUSY`. */
export function retryWhileBusy<Result>(act: () => Result): Result {
  for (let attempt = 0; ; attempt++) {
    try {
      return act();
    } catch (error) {
      if (!mayBeBusy(error as NodeJS.ErrnoException)) throw error;
      if (attempt === WAITS_MS.length) throw Object.assign(error as Error, { code: 'EBUSY' });
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, WAITS_MS[attempt]);
    }
  }
}
