import { type Document, defineRule, type Facts, type Place, paths, quote, textOf, type Workspace } from '@kblint/core';
import { catalogueAt, coreTypeOf, matchesIn, profileOf, rootFor } from '@kblint/markspec';
import { coded } from './faults.ts';
import { proseOf, silencedCodes, TYPES } from './prose.ts';

interface Terms {
  defined: string[];
  used: (Place & { term: string })[];
}

/** Capitalised words in a row, after a word or a comma. Acronyms, ids and units such as `2 Hz` are no terms. */
const TERM =
  /(?<=[\p{L}\p{N},]\s{1,80})(?!(?<=\d\s)\w{2,3}\b)\p{Lu}\p{Ll}[\p{L}\p{N}]*(?:\s+\p{Lu}\p{Ll}[\p{L}\p{N}]*)*(?!_)/gu;
const COMMON =
  /^(?:Shall|Should|Must|May|When|While|Where|Unless|If|Then|Not|(?:Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day|January|February|March|April|June|July|August|September|October|November|December)$/;

const normalised = (term: string) => term.trim().toLowerCase().replace(/\s+/g, ' ').replace(/s$/, '');

/** The headings of a glossary, with their abbreviations, and the terms of definition lists anywhere. */
function definedIn(document: Document): string[] {
  const isGlossary = /^glossary\./i.test(paths.basename(document.path)) || document.text.includes('markspec:glossary');
  const headings = isGlossary ? document.nodes('heading').flatMap((heading) => textOf(heading).split(/[()]/)) : [];
  const listed = document.lines.filter(({ number }) => /^\s*: /.test(document.line(number + 1)?.text ?? ''));
  return [...headings, ...listed.map(({ text }) => text.replace(/[*_`]/g, ''))].filter((term) => term.trim());
}

const termsOf = ({ data }: Facts) => data?.['markspec-term'] as Terms | undefined;

function glossaryOf(workspace: Workspace, root: string): Set<string> {
  const { entries, imported, project } = catalogueAt(workspace, root);
  const definitions = entries.concat(imported).filter((entry) => coreTypeOf(project.profile, entry) === 'Definition');
  const inDocuments = workspace.filesWithFacts(root).flatMap(({ facts }) => termsOf(facts)?.defined ?? []);
  const terms = inDocuments.concat(definitions.map(({ title }) => title));
  return new Set(terms.map(normalised));
}

export default defineRule({
  name: 'markspec-term',
  kind: 'workspace',
  description: "A capitalised term in a MarkSpec requirement is in the project's glossary",
  languages: ['markdown', 'code'],
  tags: ['markspec'],
  options: {
    types: TYPES,
    allow: { type: 'array', items: { type: 'string' }, default: [], description: 'Names that need no definition' },
  },
  collect(document, facts, { types }) {
    const { allowedWords } = profileOf(document.file);
    const isAllowed = (term: string) =>
      allowedWords.includes(term) || term.split(/\s+/).every((word) => allowedWords.includes(word));
    const used = proseOf(document, types)
      .filter(({ entry }) => !silencedCodes(entry).includes('Q500'))
      .flatMap(({ sentences }) => sentences.flatMap((sentence) => matchesIn(sentence, TERM)))
      .filter(({ text }) => !COMMON.test(text) && !isAllowed(text))
      .map((match) => ({ ...document.place(match), term: match.text }));
    facts.data = { ...facts.data, 'markspec-term': { defined: definedIn(document), used } satisfies Terms };
  },
  check({ workspace, files, options, report }) {
    const allowed = new Set(options.allow.map(normalised));
    for (const file of files) {
      for (const use of termsOf(file.facts)?.used ?? []) {
        const glossary = workspace.view(glossaryOf, rootFor(workspace, file));
        const term = normalised(use.term);
        if (glossary.size === 0 || glossary.has(term) || allowed.has(term)) continue;
        report(
          file.path,
          use,
          coded('Q500', `No glossary defines ${quote(use.term)}; expected a definition, or lower case`),
        );
      }
    }
  },
});
