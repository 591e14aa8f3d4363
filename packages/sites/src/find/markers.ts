import { escapeRegExp, type Host, paths, remember } from '@kblint/core';
import type { Disk } from '../site/site-files.ts';

/** Tells whether a name fits a marker, which may hold one `*`. */
export function fitsMarker(name: string, marker: string): boolean {
  const [start = '', end] = marker.split('*');
  return end === undefined ? name === marker : name.startsWith(start) && name.slice(start.length).endsWith(end);
}

const markerPatterns = new WeakMap<readonly Host[], RegExp>();

/** Rules out all hosts with one look at a folder's names, which is enough for most folders. */
export function mayHoldMarker(disk: Disk, folder: string, hosts: readonly Host[]): boolean {
  const pattern = remember(markerPatterns, hosts, () => {
    const starts = hosts.flatMap(({ markers }) => markers.map((marker) => marker.replace(/\/.*/, '')));
    return new RegExp(`^(?:${starts.map((name) => name.split('*').map(escapeRegExp).join('.*')).join('|')})$`);
  });
  for (const name of disk.list(folder)?.keys() ?? []) if (pattern.test(name)) return true;
  return false;
}

/** Goes down name by name, since the first folder's listing is known already and usually settles it. */
function holds(disk: Disk, folder: string, [name = '', ...rest]: string[]): boolean {
  return disk.list(folder)?.has(name) === true && (rest.length === 0 || holds(disk, paths.join(folder, name), rest));
}

/** Returns the markers of a host that lie in a folder, in the host's order. */
export function markersIn(disk: Disk, folder: string, { markers }: Host): string[] {
  return markers.flatMap((marker) => {
    if (!marker.includes('*')) return holds(disk, folder, marker.split('/')) ? marker : [];
    return [...(disk.list(folder)?.keys() ?? [])].filter((name) => fitsMarker(name, marker)).sort();
  });
}
