import { compareText, defineRule, type Identifier, quote, type RepeatedId, type WorkspaceFile } from '@kblint/core';
import { quotePath } from './link-reports.ts';

type Use = [file: WorkspaceFile, identifier: Identifier];

/** The uses of each identifier that has more than one, in order. */
function repeats(files: readonly WorkspaceFile[], scope: Identifier['scope']): Use[][] {
  const uses = new Map<string, Use[]>();
  for (const file of files) {
    for (const identifier of file.facts.ids) {
      if (identifier.scope !== scope) continue;
      const key = `${identifier.kind}\0${identifier.id}`;
      const earlier = uses.get(key);
      if (earlier) earlier.push([file, identifier]);
      else uses.set(key, [[file, identifier]]);
    }
  }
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
    const groups = files.flatMap((file) => (file.facts.ids.length > 1 ? repeats([file], 'file') : []));
    const sharing = files.filter(({ facts }) => facts.ids.some(({ scope }) => scope === 'project'));
    const checked = new Set(sharing.map(({ path }) => path));
    const projectGroups = [...new Set(sharing.map(({ root }) => root))].flatMap((root) => {
      const unchecked = workspace.filesWithFacts(root).filter(({ path }) => !checked.has(path));
      const all = unchecked.concat(sharing).filter((file) => file.root === root);
      return repeats(
        all.sort((a, b) => compareText(a.path, b.path)),
        'project',
      );
    });
    const clash = ([file, identifier]: Use, [otherFile, other]: Use) => {
      const where = `line ${other.line}${otherFile.path === file.path ? '' : ` of ${quotePath(file, otherFile.path)}`}`;
      const message = `The ${identifier.kind} ${quote(identifier.id)} is also on ${where}; expected it once in the ${identifier.scope}`;
      report(file.path, identifier, message);
    };
    for (const [first, ...later] of groups.concat(projectGroups) as [Use, Use][]) {
      for (const use of later) clash(use, first);
      // A run that checks only the first of them must hear of it too.
      if (first[1].scope === 'project' && !later.some(([file]) => checked.has(file.path))) clash(first, later[0]);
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
