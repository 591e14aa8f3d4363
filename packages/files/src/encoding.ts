import { isAscii, isUtf8, transcode } from 'node:buffer';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

/** `encode` gives its bytes back exactly. */
export interface TextFile {
  /** Without the byte order mark. */
  text: string;
  encoding: Encoding;
  bom: boolean;
}

/** Bytes 0x80 to 0x9f. The TextDecoder of some supported Node versions reads them as Latin-1, and none encodes. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const UTF8_BOM = Buffer.from([0xef, 0xbb, 0xbf]);

/** By way of UTF-16 it takes less than half the time. A Node that is built without ICU cannot go that way. */
const fromUtf8 = (bytes: Buffer) =>
  process.versions.icu && bytes.length > 0 ? transcode(bytes, 'utf8', 'utf16le').toString('utf16le') : bytes.toString();

/** Returns `undefined` for bytes that are not text. */
export function decode(bytes: Buffer): TextFile | undefined {
  const mark = bytes.length >= 2 ? bytes.readUInt16BE(0) : 0;
  if (mark === 0xfffe || mark === 0xfeff) {
    if (bytes.length % 2 === 1) return undefined;
    const units = mark === 0xfffe ? bytes.subarray(2) : Buffer.from(bytes.subarray(2)).swap16();
    const text = units.toString('utf16le');
    return text.includes('\0') ? undefined : { text, encoding: mark === 0xfffe ? 'utf-16le' : 'utf-16be', bom: true };
  }
  if (bytes.subarray(0, 8000).includes(0)) return undefined;
  if (isAscii(bytes)) return { text: bytes.toString('latin1'), encoding: 'utf-8', bom: false };
  const bom = mark === 0xefbb && bytes[2] === 0xbf;
  const body = bom ? bytes.subarray(3) : bytes;
  if (isUtf8(body)) return { text: fromUtf8(body), encoding: 'utf-8', bom };
  const text = body
    .toString('latin1')
    .replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80] as string);
  return { text, encoding: 'windows-1252', bom };
}

function encodeWindows1252(text: string): Buffer {
  const latin1 = text.replace(/[\x80-\x9f\u0100-\u{10ffff}]/gu, (character) => {
    const index = WINDOWS_1252.indexOf(character);
    if (index < 0) throw new Error(`"${character}" does not exist in Windows-1252; save the file as UTF-8 first`);
    return String.fromCharCode(0x80 + index);
  });
  return Buffer.from(latin1, 'latin1');
}

/** The inverse of `decode`. Throws if the encoding cannot hold the text. */
export function encode({ text, encoding, bom }: TextFile): Buffer {
  if (encoding === 'utf-16le' || encoding === 'utf-16be') {
    const bytes = Buffer.from(`\ufeff${text}`, 'utf16le');
    return encoding === 'utf-16be' ? bytes.swap16() : bytes;
  }
  const body = encoding === 'utf-8' ? Buffer.from(text) : encodeWindows1252(text);
  return bom ? Buffer.concat([UTF8_BOM, body]) : body;
}
