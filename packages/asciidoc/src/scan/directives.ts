import { byPosition, quote, RangeSet } from '@kblint/core';
import { blockMacroNode } from './blocks.ts';
import { ATTRIBUTE_ENTRY, type Directive, directiveOf, isAttributeLine, isLineComment } from './grammar.ts';
import { inlineNodes } from './inline.ts';
import type { SourceLine } from './lines.ts';
import { addAttributeEntry, addAttributeLine, noMetadata } from './metadata.ts';
import type { Instruction, Scan } from './scan.ts';

function addInclude(scan: Scan, { start, end }: SourceLine, { target }: Directive, verbatim: boolean): void {
  const from = start + 'include::'.length;
  const to = from + target.length;
  const ranges = { target: { start: from, end: to }, label: { start: to + 1, end: end - 1 } };
  scan.macros.push({ start, end, syntax: 'include', ...ranges, block: true, verbatim });
}

/** Notes the links, ids and attributes in the brackets of a one-line conditional. */
function addGuarded(scan: Scan, line: SourceLine, verbatim: boolean): void {
  const directive = directiveOf(line.text);
  if (directive?.name === 'include') addInclude(scan, line, directive, verbatim);
  else if (directive || verbatim) return;
  else if (ATTRIBUTE_ENTRY.test(line.text)) addAttributeEntry(scan, line);
  else if (isAttributeLine(line.text)) addAttributeLine(scan, line, noMetadata());
  else if (!blockMacroNode(scan, line)) inlineNodes(scan, [line]);
}

/** Why the preprocessor would refuse a conditional, if it would. */
function faultOf({ name, target, argument }: Directive, open: Directive | undefined): string | undefined {
  if (name === 'ifeval') {
    if (target) return `Found the target ${quote(target)} in an ifeval; expected only a comparison in brackets`;
    return /.(?:[=!]=|[<>])./.test(argument)
      ? undefined
      : `Found ${quote(argument)} in an ifeval; expected a comparison`;
  }
  if (name !== 'endif') return target ? undefined : `Found no attribute in this ${name}; expected ${name}::name[]`;
  if (argument) return `Found ${quote(argument)} in an endif; expected empty brackets`;
  if (!open) return 'Found an endif with no conditional open; expected an ifdef, ifndef or ifeval before it';
  if (!target || target.toLowerCase() === open.target.toLowerCase()) return undefined;
  return `Found an endif for ${quote(target)}; expected ${quote(`endif::${open.target}[]`)}`;
}

/** Reads the lines that count in every kind of block but a comment: includes and conditionals. Notes comments too. */
export function readDirectives(scan: Scan, lines: readonly SourceLine[]): void {
  const inert = new RangeSet(scan.inert);
  const verbatim = new RangeSet(scan.verbatim);
  const open: (Directive & { line: SourceLine; instruction: Instruction })[] = [];
  const report = ({ start, end }: SourceLine, message: string) =>
    scan.problems.push({ kind: 'conditional', start, end, message });

  for (const line of lines.concat(scan.cellDirectives).sort(byPosition)) {
    const { start, end, text } = line;
    const directive = directiveOf(text);
    if ((!directive && !isLineComment(text)) || inert.overlaps(line)) continue;
    const isVerbatim = verbatim.overlaps(line);
    if (!directive) {
      if (!isVerbatim) scan.comments.push({ start, end, text: text.slice(2) });
      continue;
    }
    scan.directives.push(line);
    const { name, target, argument } = directive;
    const fault = name === 'include' ? undefined : faultOf(directive, open.at(-1));
    if (fault) report(line, fault);
    if (name === 'include') addInclude(scan, line, directive, isVerbatim);
    else if (name === 'endif') {
      const opener = open.pop();
      scan.instructions.push(opener ? { type: 'endif', start } : { type: 'endif', start, unpaired: true });
      if (opener) scan.conditionals.push({ start: opener.line.start, end });
    } else {
      const instruction: Instruction = {
        type: 'if',
        start,
        directive: name,
        test: name === 'ifeval' ? argument : target,
      };
      scan.instructions.push(instruction);
      if (name === 'ifeval' || argument === '') open.push({ ...directive, line, instruction });
      else {
        addGuarded(scan, { start: end - 1 - argument.length, end: end - 1, text: argument }, isVerbatim);
        scan.instructions.push({ type: 'endif', start: end });
      }
    }
  }
  for (const { name, line, instruction } of open) {
    Object.assign(instruction, { unpaired: true });
    scan.conditionals.push({ start: line.start, end: scan.text.length });
    report(line, `This ${name} is never closed; expected an endif::[] after it`);
  }
}
