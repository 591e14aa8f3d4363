const fold = (text: string) => text.normalize('NFC').toLowerCase();

/** Tells whether a text holds every word of a query, in any order and letter case. */
export function matcher(query: string): (text: string) => boolean {
  const words = fold(query).match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  return (text) => {
    const folded = words.length > 0 ? fold(text) : '';
    return words.every((word) => folded.includes(word));
  };
}
