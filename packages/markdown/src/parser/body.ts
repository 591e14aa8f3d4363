import { DocumentError, type FileContext, type NodeOf, type Range, Source } from '@kblint/core';
import { COMMON_FORMULA } from '../dialects/dollars.ts';
import { dialectOf, hasExtension, hasMdxExtension, isMdx } from '../dialects/index.ts';
import { formulasIn, isFormula, maskFormulas } from '../host-syntax/formulas.ts';
import type { Mark, Mask } from '../host-syntax/mask.ts';
import type { MarkdownParser } from './shared.ts';

/** A tree that still holds the filler of its marks. */
export interface Body {
  root: NodeOf<'root'>;
  marks: Mark[];
  mdx: boolean;
  laxFormulas: Range[];
}

const hasMath = (file: FileContext) => dialectOf(file).alwaysHasMath === true || hasExtension(file, 'math');

const formulaOf = (file: FileContext) => (hasMath(file) ? (dialectOf(file).formula ?? COMMON_FORMULA) : undefined);

const laxFormulasIn = (root: NodeOf<'root'>, body: string, base: number, pattern: RegExp | undefined) =>
  formulasIn(root, body, base).filter((node) => !pattern || !isFormula(pattern, node, body, base));

/** A tree without the host's syntax, to tell where code is. It has formulas only if the host agrees on all of them. */
export function parsePlain(parser: MarkdownParser, body: string, base: number, file: FileContext): NodeOf<'root'> {
  const root = parser(body, base, { mdx: false, math: true });
  const agrees = laxFormulasIn(root, body, base, formulaOf(file)).length === 0;
  return agrees ? root : parser(body, base, { mdx: false, math: false });
}

/** The parsers' own reading of dollar signs is nearly always the host's too, and then one parse is enough. */
function parseMarkdown(parser: MarkdownParser, mask: Mask, file: FileContext): Body {
  const { base } = mask;
  const { body, marks } = mask.finish();
  const root = parser(body, base, { mdx: false, math: true });
  const pattern = formulaOf(file);
  const laxFormulas = laxFormulasIn(root, body, base, pattern);
  if (laxFormulas.length === 0) return { root, marks, mdx: false, laxFormulas };

  const withoutMath = (text: string) => parser(text, base, { mdx: false, math: false });
  const plain = withoutMath(body);
  if (pattern) maskFormulas(mask, pattern, plain, body);
  const masked = mask.finish();
  return {
    root: masked.body === body ? plain : withoutMath(masked.body),
    marks: masked.marks,
    mdx: false,
    laxFormulas,
  };
}

const isSyntaxError = (error: unknown): error is DocumentError =>
  error instanceof DocumentError && error.rule === 'parse-error';

/** MDX hosts use the parsers' math. Braces that only a formula explains show that one has it where that was not seen. */
function parseMdx(parser: MarkdownParser, mask: Mask, file: FileContext): Body | DocumentError {
  const { body, marks } = mask.finish();
  let failure: DocumentError | undefined;
  for (const math of hasMath(file) || !body.includes('$') ? [true] : [false, true]) {
    try {
      return { root: parser(body, mask.base, { mdx: true, math }), marks, mdx: true, laxFormulas: [] };
    } catch (error) {
      if (!isSyntaxError(error)) throw error;
      failure = error;
    }
  }
  return locate(failure as DocumentError, body, mask.base);
}

/** Both parsers start their messages with `line:column`, counted from the end of the front matter. */
function locate(error: DocumentError, body: string, base: number): DocumentError {
  const [prefix = '', line = '1', column = '1'] = /^(\d+):(\d+)\S*: /.exec(error.message) ?? [];
  const offset = Math.min((new Source(body).lineStarts[Number(line) - 1] ?? 0) + Number(column) - 1, body.length);
  const message = `This is not valid MDX: ${error.message.slice(prefix.length)}. Mend it, or escape a literal "<" or "{" with a backslash`;
  return new DocumentError('parse-error', message, { start: base + offset, end: base + offset });
}

/** A `.md` file that is no valid MDX is read as Markdown, since a setting that is not seen here may say so. */
export function parseBody(parser: MarkdownParser, mask: Mask, file: FileContext): Body {
  if (!isMdx(file)) return parseMarkdown(parser, mask, file);
  const result = parseMdx(parser, mask, file);
  if (!(result instanceof DocumentError)) return result;
  if (hasMdxExtension(file)) throw result;
  return parseMarkdown(parser, mask, file);
}
