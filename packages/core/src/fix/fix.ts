import type { Document } from '../document/document.ts';
import type { Workspace } from '../graph/workspace.ts';
import { type Diagnostic, engineDiagnostic, FILE_START } from '../lint/diagnostic.ts';
import { failureDiagnostic, type LintOptions, type LintResult, lintDocument } from '../lint/lint.ts';
import type { Settings } from '../plugin/settings.ts';
import { inStages, toCandidates } from './candidates.ts';
import { type BatchResult, type Candidate, FixSearch } from './fix-batch.ts';
import { proposeFormatting } from './format.ts';

export interface FixOptions extends LintOptions {
  workspace: Workspace;
  /** Run no rules. */
  formattersOnly?: boolean;
}

export interface FixResult {
  document: Document;
  /** What is left in the new document. */
  lint: LintResult;
  /** How many reports and formatter edits were dealt with. */
  fixed: number;
  /** The rules and formatters that changed something. */
  changedBy: string[];
}

/** Enough for lists nested as deep as anyone does, which settle a level at a time. */
const MAX_PASSES = 60;

/**
 * Applies the first stage that has a good fix. Fixes that failed on an earlier pass are tried last, and only when
 * nothing else is left: so they cost little, and the final text is one on which a new run would find nothing to do.
 */
async function applyOnePass(
  document: Document,
  candidates: Candidate[],
  search: FixSearch,
): Promise<BatchResult | undefined> {
  const known = new Set(candidates.filter((each) => search.hasFailed(document, each)));
  const fresh = candidates.filter((each) => !known.has(each));
  for await (const result of search.batches(document, [...inStages(fresh), ...inStages([...known])]))
    if (result.applied.length > 0) return result;
  return undefined;
}

/** Repeats passes until nothing changes. Returns the names of the culprits if that never happens. */
async function converge(
  original: Document,
  settings: Settings,
  options: FixOptions,
  banned: ReadonlySet<string>,
): Promise<FixResult | string[]> {
  const texts = [original.text];
  const passes: Candidate[][] = [];
  const search = new FixSearch(original, options.workspace);
  const ownersSince = (pass: number) =>
    [...new Set(passes.slice(pass).flatMap((each) => each.map(({ owner }) => owner.name)))].sort();

  for (let document = original; ; ) {
    if (settings.prepare) await settings.prepare(document, settings);
    const lint = lintDocument(document, settings, options);
    let { proposals } = lint;
    if (settings.formatters.length > 0) {
      const formatting = await proposeFormatting(
        document,
        settings.formatters,
        lint.guard,
        options.workspace,
        options.timings,
      );
      proposals = formatting.proposals.concat(proposals);
      lint.diagnostics.push(...formatting.failures);
    }
    const failures = new Map<string, Diagnostic>();
    const candidates = toCandidates(
      proposals.filter(({ owner, unsafe }) => (!unsafe || options.unsafeFixes) && !banned.has(owner.name)),
      lint.guard,
      (name, error) => failures.set(name, failureDiagnostic(`The fix of ${name}`, document.path, error)),
    );
    const result = await applyOnePass(document, candidates, search);
    if (!result) {
      for (const diagnostic of lint.diagnostics) diagnostic.fixable = false;
      lint.diagnostics.push(...failures.values(), ...search.notices(document, candidates));
      const fixed = passes.flat().reduce((sum, candidate) => sum + candidate.proposals.length, 0);
      return { document, lint, fixed, changedBy: ownersSince(0) };
    }
    document = result.document;
    passes.push(result.applied);
    const seen = texts.indexOf(document.text);
    if (seen >= 0) return ownersSince(seen);
    if (passes.length >= MAX_PASSES) return ownersSince(MAX_PASSES - 4);
    texts.push(document.text);
  }
}

/** The one path for rule fixes and formatters: gather, apply what verifies, and repeat until nothing changes. */
export async function fixDocument(document: Document, settings: Settings, options: FixOptions): Promise<FixResult> {
  const effective = options.formattersOnly ? { ...settings, rules: [] } : settings;
  const banned = new Set<string>();
  const conflicts: Diagnostic[] = [];
  for (;;) {
    const result = await converge(document, effective, options, banned);
    if (!Array.isArray(result)) {
      result.lint.diagnostics.push(...conflicts);
      return result;
    }
    for (const name of result) banned.add(name);
    const message =
      result.length > 1
        ? `The fixes of ${result.join(' and ')} undo each other, so they were not applied; make their options agree, or turn one off`
        : `The fixes of ${result.join()} never settle, so they were not applied; turn it off here, and tell its author`;
    conflicts.push(engineDiagnostic('fix-conflict', message, FILE_START, 'warning'));
  }
}
