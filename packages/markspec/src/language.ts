import {
  createNode,
  defineLanguage,
  type FileContext,
  type IdSpace,
  type Language,
  type LinkSearch,
  UNCHECKED,
  type Workspace,
} from '@kblint/core';
import { isRelation } from './attribute.ts';
import { catalogueAt, catalogueFor, recordsInCode, rootFor } from './catalogue.ts';
import { isSourceFile } from './code/code-entries.ts';
import { DISPLAY_ID_KIND, ENTRY_ID_KIND } from './ids.ts';
import { knownKey } from './keys.ts';
import { entryAnchor, resolveTrace, TRACE_SYNTAX } from './links.ts';
import { entryData, recordsIn } from './records.ts';

/** An entry's ids are unique below its `project.yaml`, doc comments included. */
function entryIdSpace(kind: string, file: FileContext, workspace: Workspace): IdSpace | undefined {
  if (kind !== DISPLAY_ID_KIND && kind !== ENTRY_ID_KIND) return undefined;
  const root = rootFor(workspace, file);
  return { root, findOutside: (id) => catalogueAt(workspace, root).inSources.find(id) };
}

/** A trace link names an entry by one of its ids. */
const withEntryNames = (search: LinkSearch): LinkSearch => ({
  ...search,
  namesOf(path, from, workspace) {
    const facts = workspace.file(path)?.facts;
    const records = facts ? recordsIn(facts) : isSourceFile(path) ? recordsInCode(workspace, path).entries : [];
    return search
      .namesOf(path, from, workspace)
      ?.concat(records.flatMap(({ displayId, id = displayId }) => [displayId, id]));
  },
});

const startsRelation = (line: string) => isRelation({ key: knownKey(/^\s*([\w-]+): /.exec(line)?.[1] ?? '') });

/** A language that is written in Markdown, with the facts, ids and trace links of its entries added. */
export function withMarkspec(language: Language): Language {
  const { links, completion } = language;
  return {
    ...language,
    idSpace: entryIdSpace,
    facts(document) {
      const [facts = {}, data] = [language.facts?.(document), entryData(document)];
      return data ? { ...facts, data: { ...facts.data, ...data } } : facts;
    },
    links: {
      ...links,
      search: links?.search && withEntryNames(links.search),
      resolve: (link, from, workspace) =>
        link.syntax === TRACE_SYNTAX
          ? resolveTrace(link, from, workspace)
          : (links?.resolve(link, from, workspace) ?? UNCHECKED),
      spellPath: (link, ...rest) => (link.syntax === TRACE_SYNTAX ? '' : links?.spellPath?.(link, ...rest)),
    },
    completion: {
      finish: (typed) => completion?.finish(typed) ?? (startsRelation(typed) ? 'X_0' : undefined),
      anchors(link, from, workspace) {
        if (link.syntax !== TRACE_SYNTAX) return completion?.anchors?.(link, from, workspace);
        const { entries, imported } = catalogueFor(workspace, from);
        return entries.concat(imported).map((entry) => ({ ...entryAnchor(entry), title: entry.title }));
      },
    },
  };
}

/** A source file with entries is a document that holds nothing else. */
export const sourceCode: Language = withMarkspec(
  defineLanguage({ name: 'code', extensions: [], parse: (text) => ({ root: createNode('root', 0, text.length, {}) }) }),
);
