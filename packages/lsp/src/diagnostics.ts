import { pathToFileURL } from 'node:url';
import { builtInPagePath } from '@kblint/config';
import { type Diagnostic, engineDiagnostic, type Registry, remember, UserError } from '@kblint/core';
import type { Project } from '@kblint/project';
import type { ProjectState } from '@kblint/project/session';
import { DiagnosticSeverity, type Diagnostic as LspDiagnostic } from 'vscode-languageserver';
import type { Editor, OpenBuffer } from './editor.ts';

/** A check that takes longer than this makes the next one wait for a pause in the typing. */
const QUICK_MS = 50;
const LONGEST_WAIT_MS = 500;

const pages = new Map<string, string | undefined>();

function pageOf(rule: string, registry: Registry | undefined): string | undefined {
  const path = remember(pages, rule, () => builtInPagePath(rule));
  return registry?.rules.get(rule)?.url ?? (path && pathToFileURL(path).href);
}

export function toLspDiagnostic(editor: Editor, path: string, found: Diagnostic, registry?: Registry): LspDiagnostic {
  const href = pageOf(found.rule, registry);
  return {
    range: editor.range(path, found),
    severity: found.severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    source: 'kblint',
    code: found.rule,
    codeDescription: href === undefined ? undefined : { href },
    message: found.message,
  };
}

/** Whether a file is a document that is neither ignored nor a dependency's. Rejects if its config is wrong. */
export async function isChecked(project: Project, path: string): Promise<boolean> {
  if (!(await project.setUp(path)) || project.workspace.isIgnored(path)) return false;
  return !project.relative(path).split('/').includes('node_modules');
}

/** The diagnostics of the open files, checked together, and of any other files that the rules report on. */
export async function diagnose(editor: Editor, state: ProjectState): Promise<Map<string, Diagnostic[]>> {
  const { project } = state;
  const found = new Map<string, Diagnostic[]>();
  const files: string[] = [];
  for (const path of [...editor.buffers.keys()].sort()) {
    found.set(path, []);
    try {
      if (await isChecked(project, path)) files.push(path);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      state.isBroken = true;
      found.set(path, [engineDiagnostic('config-error', error.message)]);
    }
  }
  for (const { path, diagnostics } of await state.check(files)) found.set(project.absolute(path), diagnostics);
  return found;
}

/** Keeps the editor's diagnostics up to date. */
export class DiagnosticsPublisher {
  #sent = new Map<string, { buffer: OpenBuffer | undefined; json: string }>();
  #faults = new Set<string>();
  #timer: NodeJS.Timeout | undefined;
  #isQueued = false;
  #lastDuration = 0;
  readonly #seenStates = new WeakSet<ProjectState>();

  constructor(private readonly editor: Editor) {}

  schedule(): void {
    clearTimeout(this.#timer);
    const wait = this.#lastDuration < QUICK_MS ? 0 : Math.min(this.#lastDuration, LONGEST_WAIT_MS);
    this.#timer = setTimeout(() => {
      if (this.#isQueued) return this.schedule();
      this.#isQueued = true;
      void this.editor.answer((state) => this.#publish(state));
    }, wait);
  }

  async #publish(state: ProjectState): Promise<null> {
    const { editor } = this;
    this.#isQueued = false;
    const since = performance.now();
    const found = await diagnose(editor, state);
    // The first check of a project loads its parsers and configs, and says nothing about the next.
    const isFirst = !this.#seenStates.has(state);
    this.#lastDuration = isFirst ? 0 : performance.now() - since;
    this.#send(found, state.project);
    this.#showFaults([...found.values()].flat());
    this.#seenStates.add(state);
    if (isFirst) void editor.indexed();
    return null;
  }

  /** Sends the diagnostics of each file whose text or findings have changed, and clears those of closed files. */
  #send(found: ReadonlyMap<string, Diagnostic[]>, project: Project): void {
    const { editor } = this;
    const before = this.#sent;
    this.#sent = new Map();
    for (const [path, list] of found) {
      const uri = editor.uriOf(path);
      const buffer = editor.buffers.get(path);
      const registry = project.configs.nearestKnown(path)?.registry;
      const diagnostics = list.map((each) => toLspDiagnostic(editor, path, each, registry));
      const json = JSON.stringify(diagnostics);
      this.#sent.set(uri, { buffer, json });
      if (before.get(uri)?.json === json && before.get(uri)?.buffer === buffer) continue;
      void editor.connection.sendDiagnostics({ uri, version: buffer?.version, diagnostics });
    }
    for (const uri of before.keys()) {
      if (!this.#sent.has(uri)) void editor.connection.sendDiagnostics({ uri, diagnostics: [] });
    }
  }

  /** A broken config or plugin is easy to miss as a mark on the first line. */
  #showFaults(diagnostics: readonly Diagnostic[]): void {
    const faults = diagnostics.filter(({ rule }) => rule === 'config-error' || rule === 'rule-error');
    const messages = new Set(faults.map(({ message }) => message));
    for (const message of this.#faults) if (!messages.has(message)) this.editor.forgetComplaint(message);
    for (const message of messages) this.editor.complain(message);
    this.#faults = messages;
  }
}
