import { percentDecode } from '@kblint/core';

// A link keeps its author's habits where it can, so that a rename there and back restores every byte.

const folded = (name: string) => percentDecode(name.replaceAll('\\', '')).toLowerCase();

/** Gives a new spelling the case and escapes of the `written` one, which kblint would have written as `usual`. */
export function withLettersOf(written: string, usual: string | undefined, spelled: string): string {
  const names = new Map(written.split('/').map((name) => [folded(name), name]));
  const isLowered = written !== usual && written === usual?.toLowerCase();
  return spelled
    .split('/')
    .map((name) => names.get(folded(name)) ?? (isLowered ? name.toLowerCase() : name))
    .join('/');
}

/** Keeps a needless way round, such as `../docs/` from within `docs`, if the new path starts where that ends. */
export function withDetourOf(written: string, usual: string | undefined, spelled: string): string {
  if (usual === undefined || !written.includes('../')) return spelled;
  const [long, short] = [written.split('/'), usual.split('/')];
  while (short.length > 0 && short.at(-1) !== '..' && long.at(-1) === short.at(-1)) {
    long.pop();
    short.pop();
  }
  const names = spelled.split('/');
  const fits = long.length > short.length && short.every((name, index) => names[index] === name);
  return fits && names[short.length] !== '..' ? [...long, ...names.slice(short.length)].join('/') : spelled;
}

/** Keeps a leading `./` on a path that climbs, since nothing else would tell later that it had one. */
export const withDotOf = (written: string, spelled: string): string =>
  written.startsWith('./') && spelled.startsWith('../') ? `./${spelled}` : spelled;
