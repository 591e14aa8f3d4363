import type { Rule } from '@kblint/core';
import entry from './markspec-entry.ts';
import id from './markspec-id.ts';
import modal from './markspec-modal.ts';
import reference from './markspec-reference.ts';
import suppression from './markspec-suppression.ts';
import term from './markspec-term.ts';
import wording from './markspec-wording.ts';

export const markspecRules: Rule[] = [entry, id, reference, modal, wording, term, suppression];
