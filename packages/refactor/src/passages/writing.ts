import { type Document, type Language, paths, quote, type StructureWriter, textOf, UserError } from '@kblint/core';
import type { Draft } from '../plan/draft.ts';

/** Makes the error for a change that a language has no syntax for. */
export const inexpressible = (what: string, language: Language, remedy = 'Make the change by hand'): UserError =>
  new UserError(`${what} cannot be expressed in ${language.name}. ${remedy}.`);

/** Returns the language's writer of sections and links, and refuses a language that has none. */
export function structureOf({ language }: Pick<Document, 'language'>): StructureWriter {
  const structure = language.write?.structure;
  if (!structure) throw inexpressible('This change', language);
  return structure;
}

/** Returns the text of a new note. `title` is source text. */
export function noteText(language: Language, title: string, content = ''): string {
  const structure = structureOf({ language });
  return structure.note?.(title, content) ?? `${structure.heading(title, 1)}\n${content && `\n${content}\n`}`;
}

/** Returns the name that a note goes by: `a/plan.md` gives `plan`. */
export const noteNameOf = (path: string): string => paths.basename(path).replace(/\.\w+$/, '');

const withoutTicks = (text: string) => text.replaceAll('`', '');

/** Returns source text for a heading in the file at `path` that reads as `title`. Only backticks keep their meaning. */
export async function titleSource(draft: Draft, path: string, title: string): Promise<string> {
  const { language } = (await draft.project.requireSetUp(path)).settings;
  const readsRight = async (source: string) => {
    const note = await draft.parse(path, noteText(language, source)).catch(() => undefined);
    const heading = note?.nodes('heading')[0];
    return heading !== undefined && withoutTicks(textOf(heading)).trim() === withoutTicks(title);
  };
  if (await readsRight(title)) return title;
  const escaped = structureOf({ language }).escape(title);
  if (escaped === undefined) throw inexpressible(`The title ${quote(title)}`, language, 'Choose one without markup');
  return escaped;
}

/** Returns a title that a user gave, on one line. */
export function cleanTitle(title: string): string {
  const clean = title.replace(/[\s\p{Cc}]+/gu, (space) => (/^\p{Zs}$/u.test(space) ? space : ' ')).trim();
  if (clean === '') throw new UserError('The title is empty. Give one with some text.');
  return clean;
}
