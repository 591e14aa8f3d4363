import { DocumentError, LIMITS, nestingError } from '@kblint/core';

const CONTAINER_MARKER = /[ \t]*(?:>|[-+*][ \t]|\d{1,9}[.)][ \t])/y;

function containerDepth(line: string): number {
  let depth = 0;
  CONTAINER_MARKER.lastIndex = 0;
  while (CONTAINER_MARKER.test(line)) depth++;
  return depth;
}

/** The parsers' time grows with the square of some marks on one line, so such a line is refused before they start. */
export function checkLongLines(text: string, mdx: boolean): void {
  // No line that long fits between two probes.
  for (let probe = LIMITS.marksPerLine, end = 0; probe < text.length; probe = end + LIMITS.marksPerLine) {
    const start = text.lastIndexOf('\n', probe - 1) + 1;
    end = text.indexOf('\n', probe);
    if (end < 0) end = text.length;
    if (end - start <= LIMITS.marksPerLine) continue;
    const line = text.slice(start, end);
    if (containerDepth(line) > LIMITS.nestingDepth && /[^-*\s]/.test(line)) throw nestingError(start);
    if ((line.match(mdx ? /_+|[{<]/g : /_+/g)?.length ?? 0) > LIMITS.marksPerLine) {
      const marks = mdx ? '"_", "{" and "<"' : '"_"';
      throw new DocumentError(
        'limit',
        `The line is past the limit of ${LIMITS.marksPerLine} ${marks} marks; split it or ignore the file`,
        { start, end: start },
      );
    }
  }
}
