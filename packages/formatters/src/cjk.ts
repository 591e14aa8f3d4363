/** The letters of the scripts that are written without spaces, for a character class. Korean has spaces of its own. */
export const CJK = '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Bopomofo}ー';
