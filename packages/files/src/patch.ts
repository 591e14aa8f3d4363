import { lazyImport } from '@kblint/core';
import { encode, type TextFile } from './encoding.ts';

const diff = lazyImport<typeof import('diff')>('diff');

/** Quoted as git quotes a name with anything unusual in it. */
function gitName(name: string): string {
  const bytes = Buffer.from(name).toString('latin1');
  const escaped = bytes.replace(/[^ -~]|["\\]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`);
  return escaped === bytes ? name : `"${escaped}"`;
}

export interface FileChange {
  /** Absent on the side where the file does not exist. */
  from?: string;
  to?: string;
  before?: TextFile;
  after?: TextFile;
}

/** A patch that `git apply` takes. It is made of the file's own bytes, whatever the encoding and line ends. */
export function createPatch({ from, to, before, after }: FileChange): Buffer {
  const bytesOf = (file: TextFile | undefined) => (file ? encode(file).toString('latin1') : '');
  const { hunks } = diff().structuredPatch('', '', bytesOf(before), bytesOf(after), undefined, undefined, {
    context: 3,
  });
  const [oldName, newName] = [gitName(`a/${from ?? to}`), gitName(`b/${to ?? from}`)];
  const lines = [`diff --git ${oldName} ${newName}`];
  if (!from) lines.push('new file mode 100644');
  else if (!to) lines.push('deleted file mode 100644');
  else if (from !== to) lines.push(`rename from ${gitName(from)}`, `rename to ${gitName(to)}`);
  const label = (name: string) => (name.includes(' ') ? `${name}\t` : name);
  if (hunks.length > 0)
    lines.push(`--- ${from ? label(oldName) : '/dev/null'}`, `+++ ${to ? label(newName) : '/dev/null'}`);
  const range = (start: number, count: number) => `${count === 0 ? start - 1 : start},${count}`;
  for (const hunk of hunks) {
    lines.push(
      `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`,
      hunk.lines.join('\n'),
    );
  }
  return Buffer.from(`${lines.join('\n')}\n`, 'latin1');
}
