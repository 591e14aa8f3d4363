import { quote } from '@kblint/core';
import { lowerCased, matchesIn, type Span } from '@kblint/markspec';
import { inModalSentences, type ProseCheck, type Remark, type Sentence } from './prose.ts';

const SHOUTED = /(?<![\w-])(?:SHALL|SHOULD|MUST|MAY|WILL)(?:\s+NOT)?(?![\w-])/g;
const CONDITIONS = /\b(?:when|while|if)\b/gi;
const ACTOR = /(?<=\b[Tt]he\s{1,80})[a-z]+(?=\s+(?:shall|should|must|may)\b)/g;
const GENERIC_ACTOR =
  /^(?:system|subsystem|controller|module|service|driver|component|unit|software|application|device|server|client|interface|user|operator)$/;

export const opensWithCondition = ({ text }: Span): boolean => /^(?:When|While|Where|If)\b/.test(text);

const followsPattern = ({ text }: Span) =>
  /^(?:The|When|While|Where)\b/.test(text) || (/^If\b/.test(text) && /,\s+then\b/.test(text));

const joinsWithAnd = ({ text, start, modals }: Sentence) =>
  /\band\b/i.test(text.slice((modals[0] as Span).end - start, (modals.at(-1) as Span).start - start));

const compound = (withAnd: boolean) =>
  inModalSentences((sentence) => {
    const [, second] = sentence.modals;
    const message = `The sentence has ${sentence.modals.length} modals; expected one requirement to an entry`;
    return second && joinsWithAnd(sentence) === withAnd && [second, message];
  });

const modalsLike = (sentences: readonly Sentence[], pattern: RegExp, expected: string) =>
  sentences
    .flatMap(({ modals }) => modals.filter(({ text }) => pattern.test(text)))
    .map((modal): Remark => [modal, `Found ${quote(modal.text)}; expected ${expected}`]);

export const MODAL_CHECKS: readonly ProseCheck[] = [
  {
    code: 'M060',
    find: ({ sentences }) =>
      sentences.flatMap((sentence) =>
        matchesIn(sentence, SHOUTED).map((word): Remark => {
          const fix = lowerCased(word, sentence);
          return [word, `Found ${quote(word.text)} in capitals; expected ${quote(fix.text)}`, fix];
        }),
      ),
  },
  {
    code: 'M061',
    hint: true,
    find: ({ entry, type, sentences }) =>
      type === 'requirement' && sentences.every(({ modals }) => modals.length === 0)
        ? [[entry.heading, 'The requirement has no modal; expected "shall", "should", "must" or "may"']]
        : [],
  },
  {
    code: 'Q100',
    hint: true,
    find: inModalSentences(
      (sentence) =>
        !followsPattern(sentence) && [
          sentence,
          'Expected the sentence to open with "The", "When", "While", "Where" or "If …, then"',
        ],
    ),
  },
  {
    code: 'Q101',
    find: inModalSentences((sentence) => {
      const actor = matchesIn(sentence, ACTOR).find(({ text }) => !GENERIC_ACTOR.test(text));
      return actor && [actor, `The actor is ${quote(actor.text)}; expected a system or component, by its name`];
    }),
  },
  { code: 'Q102', hint: true, find: ({ sentences }) => modalsLike(sentences, /\snot$/i, 'what is to happen instead') },
  {
    code: 'Q103',
    find: inModalSentences((sentence) => {
      const conditions = matchesIn(sentence, CONDITIONS);
      const [, , third] = conditions;
      return third && [third, `The sentence has ${conditions.length} conditions; expected two at most`];
    }),
  },
  {
    code: 'Q104',
    hint: true,
    find: ({ sentences }) =>
      sentences
        .filter((sentence) => sentence.modals.length === 0 && opensWithCondition(sentence))
        .map((sentence) => [sentence, 'The sentence has a condition but no modal; expected what shall happen']),
  },
  { code: 'Q200', find: compound(false) },
  {
    code: 'Q201',
    hint: true,
    find: ({ type, sentences }) =>
      type === 'requirement' ? modalsLike(sentences, /^(?:should|may)/i, '"shall" in a requirement') : [],
  },
  { code: 'Q307', find: compound(true) },
  {
    code: 'Q402',
    find: ({ sentences }) => {
      const modals = sentences.flatMap((sentence) => sentence.modals);
      const [, second] = modals;
      return second && sentences.every((sentence) => sentence.modals.length < 2)
        ? [[second, `The body has ${modals.length} modals; expected one requirement to an entry`]]
        : [];
    },
  },
];
