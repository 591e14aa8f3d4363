import { type LinkSearch, matchAt } from '@kblint/core';
import { aliasesOf } from './book/antora.ts';

/** Only a macro or a cross reference holds a path. */
const AFTER_OPENING = /(?<=(?:xref|link|include|image|video|audio):(?:pass:[a-z,]*\[)?[^[\n]{0,500}|<<[^>,]{0,500})/y;

export const search: LinkSearch = {
  namesOf(path, _, workspace) {
    const file = workspace.file(path);
    return file ? aliasesOf(file).map((alias) => alias.replace(/.*[:@$]/, '')) : [];
  },
  glance: (text, offset) => (matchAt(AFTER_OPENING, text, offset) ? undefined : false),
  // An attribute in the last segment may stand for any name.
  nameless: /\{[^/[\n>#]{1,200}[[>#]/,
};
