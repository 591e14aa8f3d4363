import { plural, quote } from '@kblint/core';
import { matchesIn } from '@kblint/markspec';
import { opensWithCondition } from './modal-checks.ts';
import { inModalSentences, type ProseCheck, type Sentence, wordsPattern } from './prose.ts';

/** Reports the first of the words in an entry, looking only at the sentences that `where` takes. */
function wordList(words: string, advice: string, where?: (sentence: Sentence) => boolean): ProseCheck['find'] {
  let pattern: RegExp | undefined;
  return ({ sentences }) => {
    pattern ??= wordsPattern(words);
    for (const sentence of where ? sentences.filter(where) : sentences) {
      const [word] = matchesIn(sentence, pattern);
      if (word) return [[word, `${quote(word.text.replace(/\s+/g, ' '))} ${advice}`]];
    }
    return [];
  };
}

const hasModal = ({ modals }: Sentence) => modals.length > 0;

const VAGUE =
  'a number of|adequate(?:ly)?|(?<!\\bas\\s)appropriate(?:ly)?|approximate(?:ly)?|as needed|effective(?:ly)?|efficient(?:ly)?|few|many|reasonabl[ey]|several|some|sufficient(?:ly)?';
const ESCAPES =
  'as appropriate|as required|if possible|if practicable|to the extent (?:necessary|possible|practicable)|where applicable|where possible';
const OPEN_ENDED = 'and so on|and/or|et cetera|etc\\.?|including but not limited to';
const PADDING = 'be able to|be capable of|be designed to|be required to|in order to|to allow|to enable';
const ABSOLUTES = '100%|all of|all the|always|complete(?:ly)?|entire(?:ly)?|every|never|no instance|none';
const CONTRASTS = 'but|however|meanwhile|unless|whereas';
// A pronoun that opens the sentence has a code of its own.
const PRONOUNS = '(?<!^|,\\s)it|(?<!^)this|(?<!^)that(?!\\s+\\w)|they|them';
const IMPLICIT = 'as appropriate|as needed|if necessary|in some cases|when applicable|where relevant';

const FORM_OF_BE = /\b(?:be|is|are|was|were|been|being)\s+(?:(?:not|\w+ly)\s+)?(\w+)/gi;
const PARTICIPLE =
  /(?:\w\w[^e]ed|^(?:used|built|chosen|done|drawn|driven|found|given|held|hidden|kept|known|left|lost|made|met|paid|put|read|reset|run|seen|sent|set|shown|shut|taken|told|written))$/i;
const QUANTITY =
  /(?<![\w.])\d+(?:\.\d+)?\s?(?:%|°[CF]?|[nµumk]?(?:s|m|g|A|V|W|N|Pa)|[kMG]?(?:Hz|B)|km\/h|min|h|bar|rpm|(?:milli)?seconds?|minutes?|hours?)(?![\w/])/g;
const BOUND = /[±<>≤≥]|\+\/-|\b(?:between|within|at\s+(?:most|least)|up\s+to|(?:more|less)\s+than)\b/i;

function passive(sentence: Sentence) {
  const [phrase] = matchesIn(sentence, FORM_OF_BE);
  return phrase && PARTICIPLE.test(phrase.text.split(/\s/).at(-1) as string) ? phrase : undefined;
}

export const WORDING_CHECKS: readonly ProseCheck[] = [
  {
    code: 'Q300',
    find: inModalSentences((sentence) => {
      const phrase = passive(sentence);
      return phrase && [phrase, `${quote(phrase.text)} is passive; expected the sentence to say who acts`];
    }),
  },
  { code: 'Q301', hint: true, find: wordList('^(?:it|this|that|there)', 'is the subject; expected a name', hasModal) },
  { code: 'Q302', find: wordList(VAGUE, 'is vague; expected something that can be measured') },
  { code: 'Q303', find: wordList(ESCAPES, 'leaves a way out; expected the exact condition') },
  { code: 'Q304', hint: true, find: wordList(OPEN_ENDED, 'is open-ended; expected each case to be named') },
  { code: 'Q305', hint: true, find: wordList(PADDING, 'is padding; expected the action alone') },
  {
    code: 'Q306',
    hint: true,
    find: inModalSentences((sentence) => {
      const [, second, third] = matchesIn(sentence, /\b(?:when|while|if|where)\b/gi);
      return second && !third && [second, 'The sentence has two conditions; expected one, or both to be joined'];
    }),
  },
  { code: 'Q308', hint: true, find: wordList(CONTRASTS, 'joins two thoughts; expected a sentence for each', hasModal) },
  {
    code: 'Q309',
    hint: true,
    find: wordList(PRONOUNS, 'is a pronoun; expected the name that it stands for', hasModal),
  },
  { code: 'Q310', hint: true, find: wordList(ABSOLUTES, 'is absolute; expected a limit that a test can show') },
  {
    code: 'Q311',
    hint: true,
    find: wordList(
      IMPLICIT,
      'hides a condition; expected the sentence to open with it',
      (sentence) => hasModal(sentence) && !opensWithCondition(sentence),
    ),
  },
  {
    code: 'Q312',
    hint: true,
    find: inModalSentences((sentence) => {
      const [quantity] = BOUND.test(sentence.text) ? [] : matchesIn(sentence, QUANTITY);
      return quantity && [quantity, `${quote(quantity.text)} is exact; expected a bound or a tolerance`];
    }),
  },
  { code: 'Q313', hint: true, find: wordList('not', 'says what is left out; expected what holds') },
  {
    code: 'Q400',
    hint: true,
    find: ({ entry: { title, heading } }) =>
      title.length < 3 || title.length > 120
        ? [[heading, `The title has ${plural(title.length, 'character')}; expected 3 to 120`]]
        : [],
  },
  {
    code: 'Q401',
    hint: true,
    find: ({ entry, sentences }) => {
      const words = sentences.reduce((sum, { text }) => sum + text.split(/\s+/).length, 0);
      return words < 5 || words > 500
        ? [[entry.heading, `The body has ${plural(words, 'word')}; expected 5 to 500`]]
        : [];
    },
  },
];
