import { DocumentError } from '../util/errors.ts';

/** Far above what real documents need. Past one, the file gets a `limit` diagnostic and the run goes on. */
export const LIMITS = {
  fileBytes: 16 * 1024 * 1024,
  nestingDepth: 250,
  /** How many of the marks that slow a parser down one paragraph or line may hold. */
  inlineMarks: 20_000,
  /** How deep tags and expressions of MDX may lie in each other. Each level that is not closed doubles the parser's time. */
  expressionDepth: 12,
  /** How many words in one paragraph of AsciiDoc may start with the same formatting mark. */
  openingMarks: 2000,
  /** How many lines one attribute of AsciiDoc may be continued over. */
  attributeLines: 1000,
  /** How many columns one number in a table's markup may stand for. */
  cellColumns: 1000,
  /** How many table cells of one file may be documents of their own. */
  blockCells: 20_000,
  callouts: 10_000,
  /** A built page may nest its elements so deep, and a built folder hold so many files. */
  htmlDepth: 1000,
  builtFiles: 2_000_000,
  /** The URL of a built page's `<base>` or refresh may be so long. */
  htmlAddress: 2000,
  includeDepth: 64,
  /** How many includes one page may expand, repeats counted. */
  includeExpansions: 10_000,
  /** How many values front matter may hold once its aliases are expanded. */
  yamlValues: 1_000_000,
  /** How deep the values of a config may lie in each other, counting the names that a script follows. */
  dataDepth: 500,
  /** How many values the spreads of a script, and the sums of lists in Python, may copy. */
  copiedValues: 200_000,
  /** Past these four, a script's value counts as computed. */
  possibilities: 64,
  joinedText: 10_000,
  importedScript: 300_000,
  importDepth: 2,
} as const;

export function nestingError(start: number): DocumentError {
  const message = `Content is nested past the limit of ${LIMITS.nestingDepth} levels; flatten it or ignore the file`;
  return new DocumentError('limit', message, { start, end: start });
}
