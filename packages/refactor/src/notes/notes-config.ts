import { DataError, didYouMean, type NoteTemplate, orFault, parseData, paths, recordOf, UserError } from '@kblint/core';
import type { Project } from '@kblint/project';

export interface NoteSettings {
  /** This is what the keys of templates and attach targets start from. */
  folder: string;
  extractKey?: string;
  dateFormat: string;
  templates: Map<string, NoteTemplate>;
  attach: Map<string, NoteTemplate>;
}

const text = (value: unknown) => (typeof value === 'string' ? value : undefined);

function readIweConfig(project: Project, path: string): Record<string, unknown> {
  const data = orFault(() => parseData('toml', project.tree.readText(path) ?? ''));
  if (!(data instanceof DataError)) return recordOf(data);
  throw new UserError(`${project.relative(path)}:${data.line}: ${data.message}. Mend its syntax.`);
}

/** A library that is kept with IWE has these settings already. */
function takeFromIwe(project: Project, settings: NoteSettings): void {
  const { library, actions, templates } = readIweConfig(project, paths.join(settings.folder, '.iwe/config.toml'));
  const templateOf = (entry: unknown) => ({
    key: text(recordOf(entry).key_template),
    content: text(recordOf(entry).document_template),
  });
  settings.folder = paths.join(settings.folder, text(recordOf(library).path) ?? '');
  settings.dateFormat = text(recordOf(library).date_format) ?? settings.dateFormat;
  for (const [name, entry] of Object.entries(recordOf(templates))) settings.templates.set(name, templateOf(entry));
  for (const [name, action] of Object.entries(recordOf(actions))) {
    if (recordOf(action).type === 'attach') settings.attach.set(name, templateOf(action));
    if (recordOf(action).type === 'extract') settings.extractKey = templateOf(action).key ?? settings.extractKey;
  }
}

/** Returns the `notes` of the config that holds in a folder, and of all that it extends. */
export async function noteSettings(project: Project, folder = project.cwd): Promise<NoteSettings> {
  const settings: NoteSettings = {
    folder: await project.rootOf(folder),
    dateFormat: '%Y-%m-%d',
    templates: new Map(),
    attach: new Map(),
  };
  takeFromIwe(project, settings);
  for (const { config } of (await project.configs.forFolder(folder)).flat.sources) {
    const { extractKey, dateFormat, templates = {}, attach = {} } = config.notes ?? {};
    settings.extractKey = extractKey ?? settings.extractKey;
    settings.dateFormat = dateFormat ?? settings.dateFormat;
    for (const [name, template] of Object.entries(templates)) settings.templates.set(name, template);
    for (const [name, target] of Object.entries(attach)) settings.attach.set(name, target);
  }
  return settings;
}

/** Returns the template or attach target of a name, and refuses a name that the config lacks. */
export function requireNamed(settings: NoteSettings, kind: 'templates' | 'attach', name: string): NoteTemplate {
  const found = settings[kind].get(name);
  if (found) return found;
  const names = [...settings[kind].keys()];
  const known = names.length > 0 ? ` There are ${names.join(', ')}.` : ` Add it to notes.${kind} in the config.`;
  const noun = kind === 'attach' ? 'attach target' : 'template';
  throw new UserError(`There is no ${noun} "${name}".${didYouMean(name, names) || known}`);
}
