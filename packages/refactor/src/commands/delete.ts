import { type Document, groupBy, type Link, nodesOf, plural, UserError } from '@kblint/core';
import { openDocument, wholeLines } from '@kblint/knowledge';
import type { Project } from '@kblint/project';
import { isTopLevel, removeBlocks } from '../passages/blocks.ts';
import { Passage, type Splice } from '../passages/passage.ts';
import { standsAlone } from '../passages/references.ts';
import { Draft } from '../plan/draft.ts';
import { finish } from '../plan/finish.ts';
import type { Plan, PlanOptions } from '../plan/plan.ts';
import { type OldLink, OldLinks } from '../relink/old-links.ts';
import { publishingAt } from '../site/pages.ts';
import { isWhole } from './edit-blocks.ts';

export const DELETE_OPTIONS = {
  unlink: { help: 'Remove the paragraphs that only refer to the note, and turn other links to it into their text' },
} as const;

const MAX_LISTED = 20;

/** Returns the links to a note from other documents and canvases. An entry of the navigation goes with its page. */
async function linksTo(draft: Draft, note: string): Promise<OldLink[]> {
  const { project } = draft;
  const publishing = await publishingAt(project, note);
  return (await OldLinks.of(draft)).all.filter(
    ({ link, file, resolution }) =>
      (resolution.status === 'found' || resolution.status === 'missing-anchor') &&
      resolution.path === note &&
      file.path !== note &&
      (project.workspace.isDocument(file.path)
        ? !publishing?.isEntry(link, file.path)
        : !link.optional && !publishing?.withoutEntry),
  );
}

/** Returns the splices that leave only a link's text, or nothing if it has none of its own, as a definition does. */
function asText(document: Document, link: Link): Splice[] | undefined {
  const node = nodesOf(document, 'link', 'wikiLink').find(({ start }) => start === link.start);
  const [first, last] = [node?.children[0], node?.children.at(-1)];
  if (node?.type === 'wikiLink')
    return [{ start: node.start, end: node.end, text: Passage.fresh(node.alias || node.target) }];
  if (!node || !first || !last) return undefined;
  return [
    { start: node.start, end: first.start, text: '' },
    { start: last.end, end: node.end, text: '' },
  ];
}

/** Takes links out of their documents, and returns those that have to stay. */
async function unlink(draft: Draft, oldLinks: readonly OldLink[]): Promise<OldLink[]> {
  const byPath = groupBy(oldLinks, (oldLink) => oldLink.file.path);
  const staying: OldLink[] = [];
  for (const [path, inFile] of byPath) {
    if (!draft.project.workspace.isDocument(path)) {
      staying.push(...inFile);
      continue;
    }
    const opened = await openDocument(draft.project, path);
    const { document } = opened;
    const isReference = ({ link }: OldLink) => {
      const { block } = document.lineAt(link.start);
      // A reference to a part of the note counts too.
      return (
        block !== undefined && isTopLevel(block) && standsAlone(document, { ...link, fragment: '', partial: undefined })
      );
    };
    const splices = removeBlocks(
      document,
      inFile.filter(isReference).map(({ link }) => wholeLines(document, link)),
    );
    for (const oldLink of inFile.filter((each) => !isReference(each))) {
      const own = asText(document, oldLink.link);
      if (own) splices.push(...own);
      else staying.push(oldLink);
    }
    for (const splice of splices) draft.freeLinks(path, splice);
    draft.edit(opened, splices);
  }
  return staying;
}

/** Plans to delete a note that no link leads to, or with `unlink`, to take those links out too. */
export async function planDelete(
  project: Project,
  address: string,
  options: PlanOptions<typeof DELETE_OPTIONS> = {},
): Promise<Plan> {
  const draft = await Draft.begin(project, options);
  const note = await draft.subject(address);
  if (!isWhole(note) || !project.workspace.isDocument(note.path))
    throw new UserError(`${note.address} is no whole note. "kblint edit --delete" removes a part of one.`);
  const found = await linksTo(draft, note.path);
  const staying = options.unlink ? await unlink(draft, found) : found;
  if (staying.length > 0 && !options.force) {
    const all = [...new Set(staying.map(({ file, link }) => `  ${project.relative(file.path)}:${link.line}\n`))];
    const places = all.slice(0, MAX_LISTED);
    const more = all.length > MAX_LISTED ? `  and ${plural(all.length - MAX_LISTED, 'more line')}\n` : '';
    throw new UserError(
      `${note.address} is the target of ${plural(staying.length, 'link')}, so nothing was changed:\n${places.join('')}${more}` +
        `Change those first, or use ${options.unlink ? '' : '--unlink or '}--force.`,
    );
  }
  draft.removed.set(note.path, { opened: note, mergedInto: note.path });
  return finish(draft, []);
}
