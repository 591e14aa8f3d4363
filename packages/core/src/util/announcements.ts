const announced = new Set<string>();
let listener: ((message: string) => void) | undefined;

/** @internal Tells the user, once in a process, of something that holds for all of it. Worker threads have no listener. */
export function announce(message: string): void {
  if (!announced.has(message)) listener?.(message);
  announced.add(message);
}

/** @internal */
export function onAnnouncement(listen: (message: string) => void): void {
  listener = listen;
}
