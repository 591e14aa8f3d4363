import { UserError } from '@kblint/core';
import { type Located, openDocument } from '@kblint/knowledge';
import { discover, type OpenDocument } from '@kblint/project';
import { liesIn } from '../passages/blocks.ts';
import { type BlockReference, referencesIn } from '../passages/references.ts';
import type { Draft } from '../plan/draft.ts';
import { publishingAt } from '../site/pages.ts';

export interface FoundReference extends BlockReference {
  host: OpenDocument;
}

async function referencesTo({ project, root }: Draft, note: string): Promise<FoundReference[]> {
  const { workspace } = project;
  const { files } = await discover(project, [root], { hidden: true });
  const publishing = await publishingAt(project, note);
  const hosts = await workspace.settle(() =>
    files.filter((path) => {
      const file = workspace.file(path);
      return file?.facts.links.some((link) => {
        const resolution = workspace.resolve(link, file);
        return resolution.status === 'found' && resolution.path === note && !link.fragment;
      });
    }),
  );
  const found: FoundReference[] = [];
  for (const path of hosts) {
    const host = await openDocument(project, path);
    for (const reference of await referencesIn(project, host))
      if (reference.target === note && !publishing?.isEntry(reference.link, path)) found.push({ ...reference, host });
  }
  return found;
}

async function referencesWithin({ project }: Draft, host: Located, line?: number): Promise<FoundReference[]> {
  const isNamed = ({ link }: BlockReference) => (line === undefined ? liesIn(host.range, link) : link.line === line);
  return (await referencesIn(project, host)).filter(isNamed).map((reference) => ({ ...reference, host }));
}

/** Finds the one block reference that an address means: by its note, its section, or its line, as `a.md#L12`. */
export async function findReference(draft: Draft, address: string): Promise<FoundReference> {
  const [, document = address, line] = /^(.+)#L(\d+)$/.exec(address) ?? [];
  const located = await draft.subject(document);
  const isNote = line === undefined && !located.anchor && !located.section;
  let found = isNote ? await referencesTo(draft, located.path) : [];
  if (found.length === 0) found = await referencesWithin(draft, located, line === undefined ? undefined : Number(line));
  const [first, second] = found;
  if (first && !second) return first;
  if (!first) {
    const problem = isNote ? `No block reference leads to ${address}` : `${address} holds no block reference`;
    throw new UserError(`${problem}. One is an include, or a link to a whole note that is alone in its paragraph.`);
  }
  const choices = found
    .slice(0, 10)
    .map(({ host, link }) => `${draft.project.relative(host.document.path)}#L${link.line}`);
  throw new UserError(`${address} may mean ${found.length} block references. Name one: ${choices.join(', ')}.`);
}
