import { compareText, plural, quote, UserError } from '@kblint/core';
import { beforeMoves } from '@kblint/files';
import { addressOf, formatAddress, locateAnchor, openDocument, sectionsAt } from '@kblint/knowledge';
import type { OpenDocument, Project } from '@kblint/project';
import { findMentions } from '../mentions/mentions.ts';
import { followBuildPaths } from '../passages/imports.ts';
import { Passage, type Spot } from '../passages/passage.ts';
import { LineIncludes } from '../relink/line-includes.ts';
import { Survey } from '../relink/old-links.ts';
import { Relinker } from '../relink/relink.ts';
import type { Casualty } from '../relink/tracked-links.ts';
import { joinNavigation, leaveNavigation } from '../site/navigation.ts';
import { relocate, writeRedirects } from '../site/relocations.ts';
import { causedDiagnostics } from './caused-diagnostics.ts';
import { type Draft, savedForm } from './draft.ts';
import { checkPlan, checkSymbolicLinks } from './guards.ts';
import type { Plan, PlannedChange } from './plan.ts';
import { Preview } from './preview.ts';

const MAX_LISTED = 10;

function explain(project: Project, { file, link, stray }: Casualty): string {
  const name = quote(link.fragment ? `${link.path}#${link.fragment}` : link.path);
  const where = `  ${project.relative(file.path)}:${link.line}: ${name}`;
  if (!stray) return `${where} would no longer be read as a link`;
  const { aim, resolution } = stray;
  if (aim.lost) return `${where} leads to text that would be gone`;
  if (aim.place && resolution.status === 'found' && resolution.anchor && resolution.path === aim.page)
    return `${where} would lead to a namesake on line ${resolution.anchor.line} of ${project.relative(aim.page)}`;
  const reason = 'path' in resolution && 'reason' in resolution && resolution.path === aim.page && resolution.reason;
  const target = `${aim.place ? 'its place in ' : ''}${project.relative(aim.page)}`;
  return `${where} cannot reach ${target}${reason ? `: ${reason}` : ` as this kind of link in ${file.language.name}`}`;
}

function refusal(project: Project, casualties: readonly Casualty[]): UserError {
  const lines = casualties.slice(0, MAX_LISTED).map((casualty) => explain(project, casualty));
  if (casualties.length > MAX_LISTED) lines.push(`  and ${casualties.length - MAX_LISTED} more`);
  return new UserError(
    `This would break ${plural(casualties.length, 'link')}, so nothing was changed:\n${lines.join('\n')}\n` +
      'Change those links first, or use --force.',
  );
}

async function regenerate(draft: Draft, preview: Preview): Promise<void> {
  for (const [path, { passage, opened }] of draft.files) {
    const language = (await preview.project.setUp(path))?.settings.language;
    const structure = language?.write?.structure;
    if (!structure?.regenerate || passage.text === opened?.document.text) continue;
    const { document } = await openDocument(preview.project, path);
    const obstacle = structure.obstacle?.(document);
    if (obstacle && !draft.options.force && !(opened && structure.obstacle?.(opened.document)))
      throw new UserError(
        `This would leave ${draft.project.relative(path)} invalid. ${obstacle}. See to that first, or use --force.`,
      );
    const edit = structure.regenerate(document);
    if (edit) await draft.revise(path, [{ ...edit, text: Passage.fresh(edit.text) }]);
  }
  preview.refresh();
}

const textOf = ({ file: { text, encoding, bom } }: Pick<OpenDocument, 'file'>) => ({ text, encoding, bom });

function changesOf(draft: Draft): PlannedChange[] {
  const changes = Array.from(
    draft.removed,
    ([path, { opened }]): PlannedChange => ({ path, before: textOf(opened), edits: [] }),
  );
  for (const [path, file] of draft.files) {
    const { opened, passage, lineEnding } = file;
    if (!opened) changes.push({ path, after: savedForm(file), edits: [] });
    if (!opened || passage.text === opened.document.text) continue;
    const { document } = opened;
    const edits = passage
      .editsOf(document)
      .map((edit) => ({ ...document.place(edit), text: edit.text.replaceAll('\n', lineEnding) }));
    changes.push({ path: document.path, before: textOf(opened), after: savedForm(file), edits });
  }
  return changes.sort((a, b) => compareText(a.path, b.path));
}

/** A path of the new files, or the section that holds a character of the old ones. */
export type Outcome = string | Spot;

async function addressAfter(draft: Draft, { project }: Preview, outcome: Outcome): Promise<string> {
  const place = typeof outcome === 'string' ? undefined : draft.placeOf(outcome);
  if (!place) return formatAddress(project, typeof outcome === 'string' ? outcome : draft.pathOf(outcome.path));
  const opened = await openDocument(project, place.path);
  const { document } = opened;
  const anchor = document.facts.anchors.find(({ start }) => start === place.offset);
  if (anchor) return locateAnchor(project, opened, anchor).address;
  return addressOf(project, document, sectionsAt(document, place.offset).at(-1));
}

/** Makes all links follow a draft, proves that they do, and returns the plan. */
export async function finish(draft: Draft, outcomes: readonly Outcome[]): Promise<Plan> {
  const { project, root, moves } = draft;
  const survey = await Survey.take(draft);
  await leaveNavigation(draft, survey);
  const relocated = await relocate(draft, survey);
  const lineIncludes = new LineIncludes(draft, survey);
  lineIncludes.aim();
  const preview = await Preview.of(draft, survey);
  await joinNavigation(draft, survey, preview);
  const casualties = await new Relinker(draft, survey, preview).run();
  const required = casualties.filter(({ link }) => !link.optional);
  if (required.length > 0 && !draft.options.force) throw refusal(project, required);
  await followBuildPaths(draft, preview);
  // A redirect comes after the links, which would seem to need no change with it.
  await writeRedirects(draft, preview, relocated);
  await lineIncludes.renumber();
  preview.refresh();
  await regenerate(draft, preview);

  const emptied = draft.emptiedFolders();
  const notices = [...survey.notices, ...draft.notices];
  const plan: Plan = {
    root,
    changes: changesOf(draft),
    moves,
    emptied,
    addresses: [],
    diagnostics: [],
    notices,
    stillMentioned: [],
  };
  checkPlan(project, plan);
  if (!draft.options.force) checkSymbolicLinks(project, plan);
  for (const outcome of outcomes) plan.addresses.push(await addressAfter(draft, preview, outcome));

  const isMoved = (path: string) => beforeMoves(moves, path) !== path;
  const broken = casualties.map(({ file, stray }) => stray?.file.path ?? draft.pathOf(file.path));
  const affected = [...new Set([...draft.files.keys(), ...preview.documents.filter(isMoved), ...broken])];
  const sources = [...affected.map((path) => beforeMoves(moves, path)), ...draft.removed.keys()];
  plan.diagnostics = await causedDiagnostics(
    { project, files: sources.filter((path) => survey.leads.has(path)) },
    { project: preview.project, files: affected },
  );
  plan.stillMentioned = await findMentions(draft, preview, relocated);
  return plan;
}
