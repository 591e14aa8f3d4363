import { compareText, plural, quote, UserError } from '@kblint/core';
import { beforeMoves } from '@kblint/files';
import { addressOf, formatAddress, locateAnchor, openDocument, sectionsAt } from '@kblint/knowledge';
import type { OpenDocument, Project } from '@kblint/project';
import { findMentions } from '../mentions/mentions.ts';
import { followBuildPaths } from '../passages/imports.ts';
import type { FilePosition } from '../passages/passage.ts';
import { LineIncludes } from '../relink/line-includes.ts';
import { OldLinks } from '../relink/old-links.ts';
import { Relinker } from '../relink/relink.ts';
import type { BrokenLink } from '../relink/tracked-links.ts';
import { joinNavigation, leaveNavigation } from '../site/navigation.ts';
import { relocate, writeRedirects } from '../site/relocations.ts';
import { causedDiagnostics } from './caused-diagnostics.ts';
import { type Draft, savedForm } from './draft.ts';
import { checkPlan, checkSymbolicLinks } from './guards.ts';
import { type Plan, type PlannedChange, plannedEdits, planOf } from './plan.ts';
import { Preview } from './preview.ts';

const MAX_LISTED = 10;

function explain(project: Project, { file, link, misdirected }: BrokenLink): string {
  const name = quote(link.fragment ? `${link.path}#${link.fragment}` : link.path);
  const where = `  ${project.relative(file.path)}:${link.line}: ${name}`;
  if (!misdirected) return `${where} would no longer be read as a link`;
  const { intended, resolution, isUnsure, move } = misdirected;
  if (isUnsure && !move) return `${where} leads to a heading whose new id only the site's build knows`;
  if (isUnsure) return `${where} has no spelling that works however the site reads it`;
  if (intended.lost) return `${where} leads to text that would be gone`;
  if (intended.position && resolution.status === 'found' && resolution.anchor && resolution.path === intended.page)
    return `${where} would lead to a namesake on line ${resolution.anchor.line} of ${project.relative(intended.page)}`;
  const reason =
    'path' in resolution && 'reason' in resolution && resolution.path === intended.page ? resolution.reason : '';
  const target = `${intended.position ? 'its place in ' : ''}${project.relative(intended.page)}`;
  return `${where} cannot reach ${target}${reason ? `: ${reason}` : ` as this kind of link in ${file.language.name}`}`;
}

function refusal(project: Project, brokenLinks: readonly BrokenLink[]): UserError {
  const lines = brokenLinks.slice(0, MAX_LISTED).map((brokenLink) => explain(project, brokenLink));
  if (brokenLinks.length > MAX_LISTED) lines.push(`  and ${brokenLinks.length - MAX_LISTED} more`);
  return new UserError(
    `This would break ${plural(brokenLinks.length, 'link')}, so nothing was changed:\n${lines.join('\n')}\n` +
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
    if (edit) await draft.write(path, [edit]);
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
    const { opened, passage } = file;
    if (!opened) changes.push({ path, after: savedForm(file), edits: [] });
    if (!opened || passage.text === opened.document.text) continue;
    const { document } = opened;
    const edits = plannedEdits(document.path, document.source, passage);
    changes.push({ path: document.path, before: textOf(opened), after: savedForm(file), edits });
  }
  return changes.sort((a, b) => compareText(a.path, b.path));
}

/** This is a path of the new files, or the section that holds a character of the old ones. */
type Subject = string | FilePosition;

async function addressAfter({ draft, project }: Preview, subject: Subject): Promise<string> {
  const position = typeof subject === 'string' ? undefined : draft.positionAfter(subject);
  if (!position) return formatAddress(project, typeof subject === 'string' ? subject : draft.pathOf(subject.path));
  const opened = await openDocument(project, position.path);
  const { document } = opened;
  const anchor = document.facts.anchors.find(({ start }) => start === position.offset);
  if (anchor) return locateAnchor(project, opened, anchor).address;
  return addressOf(project, document, sectionsAt(document, position.offset).at(-1));
}

/** Makes all links follow a draft, proves that they do, and returns the plan. */
export async function finish(draft: Draft, subjects: readonly Subject[]): Promise<Plan> {
  const { project, root, moves } = draft;
  const oldLinks = await OldLinks.of(draft);
  await leaveNavigation(draft, oldLinks);
  const relocated = await relocate(draft, oldLinks);
  const lineIncludes = new LineIncludes(draft, oldLinks);
  lineIncludes.retarget();
  const preview = await Preview.of(draft, oldLinks);
  await joinNavigation(preview);
  const brokenLinks = await new Relinker(preview).run();
  const required = brokenLinks.filter(({ link }) => !link.optional);
  if (required.length > 0 && !draft.options.force) throw refusal(project, required);
  await followBuildPaths(draft, preview);
  // A redirect comes after the links, which would seem to need no change with it.
  await writeRedirects(draft, preview, relocated);
  await lineIncludes.renumber();
  preview.refresh();
  await regenerate(draft, preview);

  const emptied = draft.emptiedFolders();
  const plan = planOf(root, { changes: changesOf(draft), moves, emptied, notices: [...draft.notices] });
  checkPlan(project, plan);
  if (!draft.options.force) checkSymbolicLinks(project, plan);
  for (const subject of subjects) plan.addresses.push(await addressAfter(preview, subject));

  const isMoved = (path: string) => beforeMoves(moves, path) !== path;
  const broken = brokenLinks.map(({ file, misdirected }) => misdirected?.file.path ?? draft.pathOf(file.path));
  const affected = [...new Set([...draft.files.keys(), ...preview.documents.filter(isMoved), ...broken])];
  const sources = [...affected.map((path) => beforeMoves(moves, path)), ...draft.removed.keys()];
  plan.diagnostics = await causedDiagnostics(
    { project, files: sources.filter((path) => oldLinks.byFile.has(path)) },
    { project: preview.project, files: affected },
  );
  plan.stillMentioned = await findMentions(preview, relocated);
  return plan;
}
