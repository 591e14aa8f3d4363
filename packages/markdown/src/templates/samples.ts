import { RangeSet } from '@kblint/core';
import { scanTemplates } from './scan.ts';

const SHOWN_AS_CODE = /\{\{-?\s*(\w+)\s*\|\s*(?:highlight|escape|xml_escape)/g;
const STORES = /^\{%-?\s*(?:set|capture)\s+(\w+)\s*-?%\}/;

/** The blocks that a page stores in a variable only to show them as code. */
export function codeSamples(text: string): RangeSet | undefined {
  if (!text.includes('{%') || !/end(?:set|capture)/.test(text)) return undefined;
  const shown = new Set(Array.from(text.matchAll(SHOWN_AS_CODE), ([, name]) => name));
  const isSample = (source: string) => shown.has(STORES.exec(source)?.[1]);
  return new RangeSet(scanTemplates(text).blocks.filter(({ start, end }) => isSample(text.slice(start, end))));
}
