import {
  announce,
  byPosition,
  defineRule,
  quote,
  type Suggestion,
  type WorkspaceContext,
  type WorkspaceFile,
} from '@kblint/core';
import {
  catalogueAt,
  entryAnchor,
  isUri,
  knownKey,
  markspecOf,
  projectAt,
  recordsIn,
  rootFor,
  traceLinksOf,
} from '@kblint/markspec';
import { coded, levelOf, STRICT } from './faults.ts';
import { countFaults, type LinkFault, locatorFaults, targetFaults } from './link-faults.ts';
import { mayBeElsewhere, missingCode, missingTarget } from './missing-targets.ts';

type Context = WorkspaceContext<{ strict: boolean }>;

function checkLinks({ workspace, options, report }: Context, file: WorkspaceFile): void {
  const catalogue = catalogueAt(workspace, rootFor(workspace, file));
  const { root, project, delivered } = catalogue;
  const entries = recordsIn(file.facts);
  const say = ([code, place, message]: LinkFault, suggestion?: Suggestion) =>
    report(file.path, place, coded(code, message), suggestion, levelOf(code, options));
  // An ignored file that was checked by name is not in the catalogue.
  const own = new Map(entries.flatMap((entry) => [entry.displayId, entry.id].map((name) => [name, entry] as const)));
  for (const entry of entries) {
    const twin = delivered.find(entry.displayId) ?? delivered.find(entry.id ?? '');
    if (twin)
      say([
        'R014',
        entry,
        `${quote(twin.displayId)} of ${twin.origin} has this id too; expected one of the project's own`,
      ]);
    for (const fault of entry.legacy ? [] : countFaults(entry, project.profile)) say(fault);
    for (const reference of entry.references) {
      const { relation, target } = reference;
      const found = own.get(target) ?? (isUri(target) ? catalogue.inDocuments.find(target) : catalogue.find(target));
      for (const fault of locatorFaults(reference, found)) say(fault);
      for (const fault of found ? targetFaults(entry, reference, found, project.profile) : []) say(fault);
      const mustExist = (project.declaredKey(relation) ?? knownKey(relation))?.kind === 'trace' && !isUri(target);
      if (found || !mustExist || mayBeElsewhere(workspace, root, target)) continue;
      const [message, suggestion] = missingTarget(workspace, root, reference, entry);
      say([missingCode(reference, entry, project), reference, message], suggestion);
    }
  }
}

function checkLabels({ workspace, options, report }: Context, file: WorkspaceFile): void {
  const { labels, hasSettings } = projectAt(workspace, rootFor(workspace, file));
  if (labels.length === 0) return;
  for (const label of recordsIn(file.facts).flatMap((entry) => (entry.legacy ? [] : entry.labels))) {
    if (label.name === 'DRAFT' || labels.includes(label.name)) continue;
    const message = `The label ${quote(label.name)} is unknown; expected one that ${hasSettings ? 'the profile' : 'project.yaml'} lists`;
    report(file.path, label, message, undefined, { minor: !options.strict });
  }
}

function checkSettings({ workspace, options, report }: Context, root: string): void {
  const { faults, unavailable } = projectAt(workspace, root);
  for (const { path, place, message, code, minor } of faults)
    report(path, place, code ? coded(code, message) : message, undefined, { minor: minor && !options.strict });
  if (unavailable === undefined) return;
  announce(
    `The MarkSpec profile ${quote(unavailable, 200)} is not here, and kblint fetches none, so what it declares is not checked. Install it with npm, or keep a copy in a folder and name that.`,
  );
}

export default defineRule({
  name: 'markspec-reference',
  kind: 'workspace',
  description: "The targets and labels of a MarkSpec entry are the project's",
  languages: ['markdown', 'code'],
  tags: ['markspec'],
  options: { strict: STRICT },
  collect(_, facts) {
    const entries = recordsIn(facts);
    if (entries.length === 0) return;
    facts.anchors = facts.anchors.concat(entries.map(entryAnchor)).sort(byPosition);
    facts.links = facts.links.concat(traceLinksOf(entries)).sort(byPosition);
  },
  check(context) {
    const { workspace, files } = context;
    const withEntries = files.filter(({ facts }) => recordsIn(facts).length > 0);
    // Many a `project.yaml` is not MarkSpec's.
    const inProjects = files.filter((file) => markspecOf(file)?.project.hasSettings).concat(withEntries);
    for (const root of new Set(inProjects.map((file) => rootFor(workspace, file)))) checkSettings(context, root);
    for (const file of withEntries) {
      checkLinks(context, file);
      checkLabels(context, file);
    }
  },
});
