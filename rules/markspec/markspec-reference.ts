import {
  byPosition,
  defineRule,
  quote,
  type Suggestion,
  type WorkspaceContext,
  type WorkspaceFile,
} from '@kblint/core';
import { catalogueAt, entryAnchor, isUri, knownKey, manifestOf, recordsIn, rootFor, traceLink } from '@kblint/markspec';
import { coded, levelOf, STRICT } from './faults.ts';
import { mayBeUpstream, missingCode, missingTarget } from './missing-targets.ts';

type Context = WorkspaceContext<{ strict: boolean }>;

function checkTargets({ workspace, options, report }: Context, file: WorkspaceFile): void {
  const root = rootFor(workspace, file);
  const entries = recordsIn(file.facts);
  // An ignored file that was checked by name is not in the catalogue.
  const own = new Map(entries.flatMap((entry) => [entry.displayId, entry.id].map((name) => [name, entry] as const)));
  for (const entry of entries) {
    for (const reference of entry.references) {
      const { relation, target } = reference;
      if (knownKey(relation)?.kind !== 'trace' || isUri(target)) continue;
      const complain = (code: string, message: string, suggestion?: Suggestion) =>
        report(file.path, reference, coded(code, message), suggestion, levelOf(code, options));
      const found = own.get(target) ?? catalogueAt(workspace, root).find(target);
      if (found && !found.cited && relation === 'References') {
        complain('R085', `References names the authored entry ${quote(target)}; expected a cited work`);
      } else if (!found && !mayBeUpstream(workspace, root, target)) {
        complain(missingCode(reference, entry), ...missingTarget(workspace, root, reference, entry));
      }
    }
  }
}

function checkLabels({ workspace, options, report }: Context, file: WorkspaceFile): void {
  const { labels } = manifestOf(workspace, rootFor(workspace, file));
  if (labels.size === 0) return;
  for (const label of recordsIn(file.facts).flatMap((entry) => (entry.legacy ? [] : entry.labels))) {
    if (label.name === 'DRAFT' || labels.has(label.name)) continue;
    const message = `The label ${quote(label.name)} is unknown; expected one that project.yaml lists`;
    report(file.path, label, message, undefined, { minor: !options.strict });
  }
}

export default defineRule({
  name: 'markspec-reference',
  kind: 'workspace',
  description: "The targets and labels of a MarkSpec entry are the project's",
  languages: ['markdown'],
  tags: ['markspec'],
  options: { strict: STRICT },
  collect(_, facts) {
    const entries = recordsIn(facts);
    if (entries.length === 0) return;
    const references = entries.flatMap((entry) => entry.references).filter(({ target }) => !isUri(target));
    facts.anchors = facts.anchors.concat(entries.map(entryAnchor)).sort(byPosition);
    facts.links = facts.links.concat(references.map(traceLink)).sort(byPosition);
  },
  check(context) {
    const { workspace, files, report } = context;
    const withEntries = files.filter(({ facts }) => recordsIn(facts).length > 0);
    for (const root of new Set(withEntries.map((file) => rootFor(workspace, file)))) {
      const { path, error } = manifestOf(workspace, root);
      if (error) report(path, undefined, `The file is not valid YAML at line ${error.line}: ${error.message}`);
    }
    for (const file of withEntries) {
      checkTargets(context, file);
      checkLabels(context, file);
    }
  },
});
