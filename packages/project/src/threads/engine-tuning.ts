/**
 * V8 optimises hot code on spare cores. When every core has a thread of ours, eager optimising costs more than it
 * saves in a short run, and these settings put it off. They were measured on V8 11 (Node 20), and later
 * versions have other tiers and flags.
 */
const LEAN = '--no-turbo-inlining --interrupt-budget=1000000 --no-parallel-scavenge --semi-space-growth-factor=1';
const DEFAULT = '--turbo-inlining --interrupt-budget=67584 --parallel-scavenge --semi-space-growth-factor=2';

let ownsProcess = false;

/** The flags hold for the whole process, so only the command line allows this, and never the library. */
export function allowEngineTuning(): void {
  ownsProcess = true;
}

/** Returns a function that undoes it. V8 refuses a code cache made under other flags, so call it once all threads have loaded. */
export function tuneForBusyCores(): () => void {
  if (!ownsProcess || !process.versions.v8.startsWith('11.')) return () => {};
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  setFlagsFromString(LEAN);
  return () => setFlagsFromString(DEFAULT);
}
