import { newUlid } from '@kblint/formatters';
import { nextDisplayId } from '@kblint/knowledge';
import { catalogueFor, markspecOf, splitNumber, writeEntry } from '@kblint/markspec';
import type { FileSetup, Project } from '@kblint/project';
import { type CompletionItem, CompletionItemKind, InsertTextFormat, type Range } from 'vscode-languageserver';

/** This matches a line on which an entry is begun, with the bracket that an editor may have closed. */
export const ENTRY_START = /^- \[\]?$/;

const escaped = (text: string) => text.replace(/[$}\\]/g, '\\$&');

/** Returns a new entry for each of the profile's types, or without those, for each series of display ids. */
export async function entryScaffolds(
  { workspace }: Project,
  { config, context }: FileSetup,
  range: Range,
  takesSnippets: boolean,
): Promise<CompletionItem[]> {
  const markspec = markspecOf(context)?.project;
  if (!markspec || !(config.checksEntries || markspec.hasSettings)) return [];
  const { entries: all, imported } = await workspace.settle(() => catalogueFor(workspace, context));
  const ids = all.map(({ displayId }) => displayId);
  const ofTypes = [...markspec.profile.types.values()].flatMap(({ name, pattern }) =>
    (pattern?.needsScope ? [...pattern.scopesIn(ids), 'SCOPE'] : pattern ? [undefined] : []).map((scope) => [
      name,
      scope,
    ]),
  );
  const series = all.flatMap(({ displayId, cited }) => {
    const { stem, digits } = splitNumber(displayId);
    return digits && !cited && /[_.-]$/.test(stem) ? stem : [];
  });
  const kinds = ofTypes.length > 0 ? ofTypes : [...new Set(series)].map((stem) => [stem]);
  return kinds.map(([name = '', scope]) => {
    const { displayId, type } = nextDisplayId({ all, imported, markspec }, name, scope);
    const write = (text: string) => (takesSnippets ? escaped(text) : text);
    const [title, body] = takesSnippets ? [`\${1:Title}`, `\${2:Text}`] : ['Title', 'Text'];
    const newText = writeEntry({ displayId: write(displayId), type: type && write(type), title, body, id: newUlid() });
    return {
      label: displayId,
      detail: `New ${type ?? 'entry'}`,
      kind: CompletionItemKind.Snippet,
      filterText: `- [${displayId}`,
      insertTextFormat: takesSnippets ? InsertTextFormat.Snippet : InsertTextFormat.PlainText,
      textEdit: { range, newText: newText.trimEnd() },
    };
  });
}
