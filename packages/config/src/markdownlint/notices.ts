import { didYouMean, isForeign, isRecord, lenientOptions, type Rule } from '@kblint/core';
import { isDefault, registryWith } from './rules.ts';
import {
  declarerOf,
  type FolderSettings,
  OPTION_KEYS,
  rulingFile,
  type Settings,
  type SettingsFile,
} from './settings.ts';

/** Keys that hold a remark, since JSON has no comments. */
const isRemark = (key: string, value: unknown) =>
  /^(?:\$|_|\/\/|#|comments?$)/.test(key) || (typeof value === 'string' && /\s/.test(value));

function optionNotes(name: string, rules: readonly Rule[], given: Settings): string[] {
  if (rules.some(isForeign)) return [];
  const known = ['enabled', 'severity', ...rules.flatMap(({ options = {} }) => Object.keys(options))];
  const taken = rules.flatMap(({ options }) => Object.keys(lenientOptions(options, given)));
  return Object.entries(given).flatMap(([key, value]) => {
    if (value === null || taken.includes(key) || key === 'enabled' || key === 'severity') return [];
    if (known.includes(key))
      return `${name}.${key}: kblint does not know the value ${JSON.stringify(value)}, and uses the default. "kblint explain ${rules[0]?.name}" lists the values.`;
    if (isRemark(key, value)) return [];
    return `${name}.${key}: kblint does not know this option, and passes over it.${didYouMean(key, known)}`;
  });
}

/** What rule settings ask for in vain. A rule that is unknown and off, as those that markdownlint dropped are, is fine. */
function ruleNotes(settings: Settings, custom: readonly Rule[] | undefined): string[] {
  const registry = registryWith(custom);
  return Object.entries(settings).flatMap(([key, value]) => {
    const renamed = key.replace('header', 'heading');
    if (registry.findRules(key).length < registry.findRules(renamed).length)
      return `${key}: markdownlint 0.42 no longer knows this name, so the setting has no effect. Write "${renamed}".`;
    const isOff = !value || (isRecord(value) && value.enabled === false);
    if (isOff || isDefault(key) || isRemark(key, value)) return [];
    const rules = registry.findRules(key);
    if (rules.length > 0) return isRecord(value) ? optionNotes(key, rules, value) : [];
    return custom ? `${key}: markdownlint 0.42 has no such rule, and no custom rule has this name.` : [];
  });
}

/** What has no effect in a file. Without `custom`, the custom rules are unknown, and so any name may be one. */
export function notesOn({ options, rules }: SettingsFile, custom: readonly Rule[] | undefined): string[] {
  const unknown = Object.entries(options ?? {}).filter(
    ([key, value]) => !OPTION_KEYS.includes(key) && !isRemark(key, value),
  );
  const settings = [rules, options?.config, ...(options?.overrides ?? []).map(({ config }) => config)];
  return [
    ...unknown.map(([key]) => {
      const hint =
        registryWith().findRules(key).length > 0 || isDefault(key)
          ? ' Rules go under "config".'
          : didYouMean(key, OPTION_KEYS);
      return `${key}: kblint does not know this option, and passes over it.${hint}`;
    }),
    ...settings.flatMap((each) => ruleNotes(each ?? {}, custom)),
  ];
}

/** What the last of some nested folders says to no effect, each with its file. */
export function noticesFor(
  nested: readonly FolderSettings[],
  custom: readonly Rule[] | undefined,
  displayName: (path: string) => string,
): string[] {
  // A file that extends another repeats what that says.
  const places = new Map<string, string>();
  for (const [depth, { parts }] of nested.entries()) {
    // An outer file is judged where it alone holds, since a nested one may replace the custom rules that it names.
    const known = depth === nested.length - 1 ? custom : undefined;
    for (const part of parts) {
      const notes = notesOn(part, known);
      if (depth > 0 && part.options?.fix) notes.push("fix: only the working folder's counts. Pass --fix.");
      if (parts === nested.at(-1)?.parts && part === declarerOf(nested, 'overrides') && rulingFile(nested))
        notes.push(
          'overrides: a .markdownlint.* file sets them aside, as in markdownlint-cli2. Move its rules to "config".',
        );
      for (const note of notes) places.set(note, displayName(part.path));
    }
  }
  return Array.from(places, ([note, name]) => `${name}: ${note}`);
}
