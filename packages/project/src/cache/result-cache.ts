import { existsSync } from 'node:fs';
import type { ResolvedConfig } from '@kblint/config';
import { remember } from '@kblint/core';
import { readBytes } from '@kblint/files';
import { markspecOf } from '@kblint/markspec';
import { describedSiteOf } from '@kblint/sites';
import type { FileSetup, Project } from '../project.ts';
import type { FileOutcome, Task } from '../run/check-file.ts';
import { type PackedDiagnostics, packDiagnostics, unpackDiagnostics } from '../threads/packing.ts';
import { buildId, codeFingerprint, digest, fileStamp } from './fingerprints.ts';
import { Store } from './store.ts';

interface Entry extends Pick<FileOutcome, 'facts' | 'directives'> {
  settings: string;
  stamp?: string;
  content: string;
  diagnostics: PackedDiagnostics;
}

/** JSON would turn these into `null`. */
const hasInfinity = (value: unknown): boolean =>
  typeof value === 'number'
    ? !Number.isFinite(value)
    : typeof value === 'object' && value !== null && Object.values(value).some(hasInfinity);

/** Each file's own diagnostics and facts. What depends on other files is never kept: workspace rules always run. */
export class ResultCache {
  readonly #store: Store;
  readonly #settingsKeys = new Map<object, Map<object, string>>();
  readonly #profiles = new Map<object, string>();
  readonly #code = new Map<ResolvedConfig, string>();
  readonly #missed = new Map<string, Pick<Entry, 'settings' | 'stamp'>>();
  readonly #seen = new Set<string>();

  constructor(
    private readonly project: Project,
    private readonly task: Task,
  ) {
    this.#store = new Store(project.cwd, buildId());
  }

  /** Covers all that a file's result depends on, apart from its path and content. */
  #settingsKey({ config, settings, context }: FileSetup): string {
    const bySite = remember(this.#settingsKeys, settings, () => new Map());
    const { site, syntax = site, publisher } = context;
    const key = remember(bySite, syntax, () => {
      const code = remember(this.#code, config, () => codeFingerprint(config));
      const description = [
        [this.task.unsafeFixes, context.parser, context.site, settings.language.name, code],
        [context.syntax, context.syntax?.isVault?.(), [...(describedSiteOf(context)?.inputs ?? [])]],
        [config.flat.sources.map((source) => source.config.remarkPlugins), config.flat.inputs],
        settings.rules.map(({ rule, severity, options }) => [rule.name, severity, options]),
        settings.formatters.map(({ formatter, options, requested }) => [formatter.name, options, requested]),
      ];
      return digest(JSON.stringify(description));
    });
    const inputs = markspecOf(context)?.project.inputs;
    const profile = inputs?.size ? remember(this.#profiles, inputs, () => digest(JSON.stringify([...inputs]))) : '';
    return `${key}${profile} ${context.root} ${site.flavor} ${publisher ? digest(JSON.stringify(publisher)) : ''}`;
  }

  #keyOf(path: string): string {
    return `${this.task.mode}${this.task.skipsFixes ? ' alone' : ''} ${path}`;
  }

  async get(path: string): Promise<FileOutcome | undefined> {
    if (this.project.tree.hasBuffer(path)) return undefined;
    const setup = await this.project.requireSetUp(path);
    const key = this.#keyOf(path);
    this.#seen.add(key);
    try {
      const content = this.project.tree.contentPath(path);
      // The stamp is taken before the file is read, so that a change in between outdates it.
      const current = { settings: this.#settingsKey(setup), stamp: fileStamp(content) };
      this.#missed.set(path, current);
      const entry: Entry | undefined = JSON.parse(this.#store.get(key) ?? 'null') ?? undefined;
      if (entry?.settings !== current.settings) return undefined;
      if (current.stamp === undefined || current.stamp !== entry.stamp) {
        if (digest(readBytes(content)) !== entry.content) return undefined;
        if (current.stamp) this.#store.set(key, JSON.stringify({ ...entry, ...current }));
      }
      return {
        path,
        diagnostics: unpackDiagnostics(entry.diagnostics),
        facts: entry.facts,
        directives: entry.directives,
        fixed: 0,
      };
    } catch {
      // Checking the file will say what is wrong with it.
      return undefined;
    }
  }

  /** Call it before the workspace rules run, as they mark the directives that they use. */
  set({ path, diagnostics, facts, directives, contentHash, fixed, readOthers, failure }: FileOutcome): void {
    const current = this.#missed.get(path);
    if (!current || !contentHash || fixed > 0 || readOthers || failure || hasInfinity(facts?.frontmatter)) return;
    // A rule that threw may have had a passing cause.
    if (diagnostics.some(({ rule }) => rule === 'rule-error')) return;
    const entry: Entry = {
      ...current,
      content: contentHash,
      diagnostics: packDiagnostics(diagnostics),
      facts,
      directives,
    };
    this.#store.set(this.#keyOf(path), JSON.stringify(entry));
  }

  save(): void {
    this.#store.save((key) => this.#seen.has(key) || existsSync(key.slice(key.indexOf(' ') + 1)));
  }
}
