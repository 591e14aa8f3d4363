import { dirname } from './paths.ts';

interface Disk {
  list(folder: string): { has(name: string): boolean } | undefined;
}

/** Tells whether the folder is the top of a git repository. */
export const isRepository = (disk: Disk, folder: string): boolean => disk.list(folder)?.has('.git') === true;

/** Lists the folder and those above it, up to the top of its repository or else the root of the file system. */
export function foldersUpToRepository(disk: Disk, folder: string): string[] {
  const folders = [folder];
  for (let current = folder; !isRepository(disk, current) && current !== dirname(current); ) {
    current = dirname(current);
    folders.push(current);
  }
  return folders;
}

/** Returns the top of the repository that holds the folder, if one does. */
export function repositoryAround(disk: Disk, folder: string): string | undefined {
  const top = foldersUpToRepository(disk, folder).at(-1) ?? folder;
  return isRepository(disk, top) ? top : undefined;
}
