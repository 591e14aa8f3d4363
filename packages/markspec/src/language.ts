import { type Language, UNKNOWN } from '@kblint/core';
import { catalogueFor } from './catalogue.ts';
import { entryIdSpace } from './id-space.ts';
import { knownKey } from './keys.ts';
import { entryAnchor, resolveTrace, TRACE_SYNTAX } from './links.ts';
import { entryData } from './records.ts';

function isRelation(typed: string): boolean {
  const kind = knownKey(/^\s*([\w-]+): /.exec(typed)?.[1] ?? '')?.kind;
  return kind === 'trace' || kind === 'relation';
}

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
      resolve: (link, from, workspace) =>
        link.syntax === TRACE_SYNTAX
          ? resolveTrace(link, from, workspace)
          : (links?.resolve(link, from, workspace) ?? UNKNOWN),
      spellPath: (link, ...rest) => (link.syntax === TRACE_SYNTAX ? '' : links?.spellPath?.(link, ...rest)),
    },
    completion: {
      finish: (typed) => completion?.finish(typed) ?? (isRelation(typed) ? 'X_0' : undefined),
      anchors(link, from, workspace) {
        if (link.syntax !== TRACE_SYNTAX) return completion?.anchors?.(link, from, workspace);
        return catalogueFor(workspace, from).entries.map((entry) => ({ ...entryAnchor(entry), title: entry.title }));
      },
    },
  };
}
