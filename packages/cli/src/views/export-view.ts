import { compile, type TracedEntry } from '@kblint/knowledge';
import { Project, run } from '@kblint/project';
import type { TraceView } from './trace-views.ts';

/** This takes the text and the code from a message that ends in `(MSL-L006)`. */
const CODED = /^(.*) \(((?:MSL|PROFILE)-[\w-]+)\)$/s;

/** Returns what MarkSpec's rules find: those of the config, or if it has none on, those of the preset. */
async function diagnosticsIn(project: Project, patterns: readonly string[]) {
  const { checksEntries } = await project.configs.forFolder(project.cwd);
  const checked = checksEntries ? project : new Project({ ...project.options, config: { extends: 'markspec' } });
  const { files } = await run(checked, patterns, { mode: 'check', skipsFixes: true });
  return files.flatMap(({ path, diagnostics }) =>
    diagnostics
      .filter(({ rule }) => rule.startsWith('markspec-') || rule === 'duplicate-id')
      .map(({ rule, severity, message, line, column }) => {
        const [, text = message, code = rule] = CODED.exec(message) ?? [];
        return { code, severity, message: text, location: { file: path, line, column } };
      }),
  );
}

/** Gives entries in MarkSpec's compiled form. Only a table has no room for diagnostics. */
export async function exportView(
  project: Project,
  entries: readonly TracedEntry[],
  patterns: readonly string[],
  isTable: boolean,
): Promise<Omit<TraceView, 'markdown'>> {
  const compiled = compile(project, entries);
  const rows = Object.values(compiled.entries).map(
    ({ displayId, title, type = '', shape, id = '', location, origin }) => [
      ...[displayId, title, type, shape, id],
      ...[location.file, location.line, origin ?? 'project'],
    ],
  );
  return {
    json: { ...compiled, diagnostics: isTable ? [] : await diagnosticsIn(project, patterns) },
    rows: [['displayId', 'title', 'type', 'shape', 'id', 'file', 'line', 'origin'], ...rows],
  };
}
