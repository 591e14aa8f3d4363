const HEADER_BYTES = 12;
const MODE_AT = 24;
const ID_AT = 40;
const HAS_MORE_FLAGS = 0x4000;
const LINK_MODE = 0o120000;

/** The names of all entries, or of those with one mode. */
function* namesIn(index: Buffer, idBytes: number, mode?: number): Generator<string> {
  if (index.length < HEADER_BYTES || index.toString('latin1', 0, 4) !== 'DIRC') return;
  const sharesPrefixes = index.readUInt32BE(4) >= 4;
  // Searching and slicing cost far less in a string than in a buffer.
  const text = index.toString('latin1');
  let name = '';
  for (let start = HEADER_BYTES, left = index.readUInt32BE(8); left > 0; left--) {
    let at = start + ID_AT + idBytes;
    if (at + 2 > index.length) return;
    at += index.readUInt16BE(at) & HAS_MORE_FLAGS ? 4 : 2;
    let dropped = sharesPrefixes ? -1 : name.length;
    for (let more = sharesPrefixes; more; at++) {
      const byte = index[at] ?? 0;
      dropped = (dropped + 1) * 128 + (byte & 127);
      more = byte > 127;
    }
    const end = text.indexOf('\0', at);
    if (end < 0) return;
    const isWanted = mode === undefined || index.readUInt32BE(start + MODE_AT) === mode;
    if (isWanted || sharesPrefixes) name = name.slice(0, name.length - dropped) + text.slice(at, end);
    if (isWanted) yield name;
    start = sharesPrefixes ? end + 1 : start + ((end - start + 8) & ~7);
  }
}

const decoded = (name: string) => Buffer.from(name, 'latin1').toString().normalize();

/** The symbolic links that one of git's index files lists, from the top of the checkout. */
export function linksInIndex(index: Buffer, idBytes: number): string[] {
  const mayHaveLink = index.includes(Buffer.from([0, 0, LINK_MODE >> 8, 0]));
  return mayHaveLink ? Array.from(namesIn(index, idBytes, LINK_MODE), decoded) : [];
}

/** The hidden folders that hold a file which the index lists. */
export function hiddenFoldersInIndex(index: Buffer, idBytes: number): string[] {
  const folders = new Set<string>();
  for (const name of namesIn(index, idBytes)) {
    if (!name.startsWith('.') && !name.includes('/.')) continue;
    for (const found of name.matchAll(/(?<=^|\/)\.[^/]+(?=\/)/g))
      folders.add(name.slice(0, found.index + found[0].length));
  }
  return Array.from(folders, decoded);
}
