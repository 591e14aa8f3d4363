import {
  compareText,
  defineRule,
  groupBy,
  type Identifier,
  type IdSpace,
  quote,
  type RepeatedId,
  type WorkspaceFile,
} from '@kblint/core';
import { quotePath } from './link-reports.ts';

type Use = [file: WorkspaceFile, identifier: Identifier];

const usesIn = (file: WorkspaceFile, scope: Identifier['scope']): Use[] =>
  file.facts.ids.filter((identifier) => identifier.scope === scope).map((identifier) => [file, identifier]);

/** The uses of each identifier that has more than one, in order. */
function repeats(all: readonly Use[]): Use[][] {
  const uses = groupBy(all, (use) => `${use[1].kind}\0${use[1].id}`);
  return [...uses.values()].filter(({ length }) => length > 1);
}

function describeRepeat(file: WorkspaceFile, { id, place, firstPath, firstLine }: RepeatedId): string {
  const where = firstPath === file.path ? '' : ` of ${quotePath(file, firstPath)}`;
  const cause =
    where === '' && firstLine === place.line ? 'comes twice from this line' : `is also on line ${firstLine}${where}`;
  return `The id ${quote(id)} ${cause}; expected it once in the document and its includes`;
}

export default defineRule({
  name: 'duplicate-id',
  kind: 'workspace',
  description: 'An id names one place only',
  check({ workspace, files, report }) {
    const spaceOf = ([file, { kind }]: Use): IdSpace =>
      file.language.idSpace?.(kind, file, workspace) ?? { root: file.root };
    const groups = files.flatMap((file) => (file.facts.ids.length > 1 ? repeats(usesIn(file, 'file')) : []));
    const shared = files.flatMap((file) => usesIn(file, 'project'));
    // Source code comes first, so that the report goes to a document, which is easier to change.
    const inOrder = (a: WorkspaceFile, b: WorkspaceFile) =>
      Number(workspace.isDocument(a.path)) - Number(workspace.isDocument(b.path)) || compareText(a.path, b.path);
    const checked = new Set(shared.map(([{ path }]) => path));
    const projectGroups = [...new Set(shared.map((use) => spaceOf(use).root))].flatMap((root) => {
      const unchecked = workspace.filesWithFacts(root).filter(({ path }) => !checked.has(path));
      const all = shared.concat(unchecked.flatMap((file) => usesIn(file, 'project')));
      return repeats(all.filter((use) => spaceOf(use).root === root).sort(([a], [b]) => inOrder(a, b)));
    });
    const clash = ([file, identifier]: Use, path: string, line: number) => {
      const where = `line ${line}${path === file.path ? '' : ` of ${quotePath(file, path)}`}`;
      const message = `The ${identifier.kind} ${quote(identifier.id)} is also on ${where}; expected it once in the ${identifier.scope}`;
      report(file.path, identifier, message);
    };
    for (const [first, ...later] of groups.concat(projectGroups) as [Use, Use][]) {
      for (const use of later) clash(use, first[0].path, first[1].line);
      // A run that checks only the first of them must hear of it too.
      if (first[1].scope === 'project' && !later.some(([file]) => checked.has(file.path)))
        clash(first, later[0][0].path, later[0][1].line);
    }
    for (const use of shared) {
      const outside = spaceOf(use).findOutside?.(use[1].id);
      if (outside && !checked.has(outside.path)) clash(use, outside.path, outside.line);
    }
    for (const file of files) {
      // A file that several documents include repeats its ids in each.
      const repeated = file.language.links?.repeatedIds?.(file, workspace) ?? [];
      for (const repeat of new Map(repeated.map((each) => [each.place.start, each])).values()) {
        report(file.path, repeat.place, describeRepeat(file, repeat));
      }
    }
  },
});
