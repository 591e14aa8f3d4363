import type { Edit, EntryPlace } from '@kblint/core';
import { DataFile, notationOf, type Setting } from '@kblint/data';
import type { NavigationEntry, NavigationFile } from '../description.ts';

// These add and remove the entries of a navigation file. An edit counts only if the host then reads what was meant.

const writtenIn = ({ at, isKey }: NavigationEntry) => (isKey ? at.key : at.text);

function open({ entries }: NavigationFile, { path, text, offset }: EntryPlace) {
  const file = DataFile.read(text, notationOf(path), path);
  const all = (file && entries?.(file.settings)) ?? [];
  const entry = all.find(({ at, isKey, skip = 0 }) => (isKey ? at.keyRange : at.range)?.start === offset - skip);
  if (!file || !entry || entry.isReference) return undefined;
  // The top of a script is a list only to kblint.
  const isItem = ({ parent }: Setting) => parent?.isList && (file.notation !== 'script' || parent.parent);
  const itemAround = (setting: Setting) => [setting, ...setting.ancestors].find(isItem);
  const item = entry.isKey ? entry.at : itemAround(entry.at);
  /** Returns the edits, if the links that they leave are these. */
  const giving = (edits: Edit[] | undefined, links: readonly (string | undefined)[]) => {
    const after = edits && file.after(edits);
    const found = after && entries?.(after.settings).map(writtenIn);
    return found && [...new Set(found)].sort().join('\n') === [...new Set(links)].sort().join('\n') ? edits : undefined;
  };
  return item && { file, all, entry, item, itemAround, giving };
}

const listsIn = (setting: Setting) => setting.all().filter((each) => each.isList);

/** Returns the edits that remove an entry, and any group that it leaves empty. */
export function withoutEntry(navigation: NavigationFile, place: EntryPlace): Edit[] | undefined {
  const opened = open(navigation, place);
  if (!opened) return undefined;
  const { file, all, entry, itemAround, giving } = opened;
  const isWithin = (holder: Setting, { at }: NavigationEntry) =>
    [at, ...at.ancestors].some(({ key, parent }) => key === holder.key && parent?.value === holder.parent?.value);
  const hasOthers = (holder: Setting) => all.some((each) => each !== entry && isWithin(holder, each));
  let { item } = opened;
  // A group keeps its items, and loses only its own link. One that would be empty goes, since hosts refuse that.
  if (!entry.isKey && listsIn(item).length > 0) item = item.children.find((child) => isWithin(child, entry)) ?? item;
  while (item.parent?.isList && item.parent.children.length === 1) {
    const group = itemAround(item.parent);
    if (!group || hasOthers(group) || listsIn(group).some((list) => list.children.length > 1)) break;
    item = group;
  }
  return giving(file.remove(item), all.filter((each) => each !== entry).map(writtenIn));
}

/** Returns the edits that add an entry after the one at `place`. */
export function withEntry(
  navigation: NavigationFile,
  place: EntryPlace,
  link: string,
  title: string,
): Edit[] | undefined {
  const opened = open(navigation, place);
  const value = opened && navigation.entryFor?.({ link, title }, opened.entry.at);
  if (!opened || value === undefined) return [];
  const { file, all, entry, item, giving } = opened;
  // A key that is no word comes with the quotes that it needs in a script.
  const name = link.replace(/^'(.*)'$/, '$1');
  return giving(file.insertAfter(item, value, entry.isKey ? name : undefined), [...all.map(writtenIn), name]);
}
