// Parts for the patterns that say where a formula ends.

/** A character of a formula that neither ends it nor starts a blank line. */
const inside = (notOf: string) => `(?:\\\\.|[^\\\\\\n${notOf}]|\\\\?\\n(?![ \\t>]*\\n))`;

/** `$$…$$` within one paragraph. It may close at the end of its last line of TeX. */
export const DISPLAY = `\\$\\$(?:${inside('$')}|\\$(?!\\$)){1,20000}\\$\\$`;

/** `$$…$$` across blank lines. It must look like a display at both ends, so that a stray `$$` hides nothing. */
export const LONG_DISPLAY = '\\$\\$(?=[ \\t]*[\\n\\\\])(?:(?!\\$\\$|```|\\n#+ )[^]){1,20000}\\$\\$(?=[ \\t]*(?:\\n|$))';

/** `$…$` with no space on the inner sides. Code binds tighter. */
export const INLINE = `\\$(?!\\s)${inside('$`')}{1,2000}(?<!\\s)\\$`;

/** `$ x $` on one line, as markdownlint and most math plugins have it. `5 $` is a price. */
const PADDED = '(?<!\\d ?)\\$ [^$`\\n]{1,2000}(?<= )\\$(?![\\w{(])';

export const formulaPattern = (...forms: string[]): RegExp => new RegExp(forms.join('|'), 'y');

/** As on GitHub, where a dollar sign before a digit closes nothing, and ``$`…`$`` is a formula too. */
export const COMMON_FORMULA = formulaPattern(DISPLAY, LONG_DISPLAY, `${INLINE}(?!\\d)`, '\\$`[^`]+`\\$', PADDED);
