import type { Project } from '@kblint/project';
import { type Answer, findDocuments } from '../documents.ts';
import { type LinkedDocument, loadLinked, targetOf, withTheirProjects } from '../links.ts';
import type { OptionValues } from '../options.ts';
import { evaluate } from './evaluate.ts';
import { parseExpression } from './expression.ts';
import { DocumentFields, type DocumentLinks, LINK_FIELDS } from './fields.ts';
import { readSortKey, sorted } from './sort.ts';

export const DEFAULT_FIELDS: readonly string[] = ['path', 'title'];

export const LIST_OPTIONS = {
  where: { value: 'EXPR', help: 'Keep the documents for which this holds' },
  fields: { value: 'NAMES', multiple: true, help: `What to show of each document; ${DEFAULT_FIELDS} by default` },
  sort: { value: 'NAMES', multiple: true, help: 'The fields to order by, or else the path; NAME:desc reverses one' },
} as const;

function linksByPath(project: Project, documents: ReadonlyMap<string, LinkedDocument>): Map<string, DocumentLinks> {
  const empty = (): DocumentLinks => ({ links: new Set(), backlinks: new Set(), embeds: new Set() });
  const all = new Map(Array.from(documents.keys(), (path) => [path, empty()]));
  for (const [path, { file, uses }] of documents) {
    for (const { link } of uses) {
      const target = targetOf(project.workspace, link, file)?.path;
      const name = target ? project.relative(target) : link.path;
      if (target === path || name === '') continue;
      all.get(path)?.[link.kind === 'link' ? 'links' : 'embeds'].add(name);
      if (target) all.get(target)?.backlinks.add(project.relative(path));
    }
  }
  return all;
}

/** Returns the documents for which an expression holds, each as its fields. A field that one lacks is `null`. */
export async function list(
  project: Project,
  patterns: readonly string[] = [],
  { where, fields = [...DEFAULT_FIELDS], sort = [] }: OptionValues<typeof LIST_OPTIONS> = {},
): Promise<Answer & { fields: readonly string[]; documents: Record<string, unknown>[] }> {
  const filter = where === undefined ? undefined : parseExpression(where);
  const keys = sort.map(readSortKey);
  const reads = (field: string) =>
    fields.includes(field) || keys.some((key) => key.field === field) || filter?.fields.has(field);
  const { files, failures } = await findDocuments(project, patterns);
  const loaded = await loadLinked(
    project,
    reads('backlinks') ? await withTheirProjects(project, files) : files,
    failures,
  );
  const links = LINK_FIELDS.some(reads)
    ? await project.workspace.settle(() => linksByPath(project, loaded))
    : undefined;
  const kept = files
    .flatMap((path) => loaded.get(path) ?? [])
    .map(({ file }) => new DocumentFields(project, file, links?.get(file.path)))
    .filter((document) => !filter || evaluate(filter.expression, document));
  const documents = sorted(kept, keys).map((document) =>
    Object.fromEntries(fields.map((field) => [field, document.value(field) ?? null])),
  );
  return { fields, documents, failures };
}
