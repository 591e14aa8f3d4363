import {
  applyInlineConfig,
  type Document,
  type Edit,
  type FileRule,
  type Line,
  messageOf,
  type Range,
  type Registry,
  type Settings,
} from '@kblint/core';
import { configError } from '../validate.ts';
import {
  type CustomRule,
  type Lint,
  loadMarkdownIt,
  loadMarkdownlint,
  type MarkdownIt,
  type MarkdownlintReport,
} from './library.ts';
import type { Call, Origin } from './modules.ts';

/** What markdownlint is told beside the rules. */
export interface RunSettings {
  plugins?: readonly Call[];
  frontMatter?: RegExp;
  /** What a rule gets as `params.name`. By default, the absolute path. */
  nameOf?(path: string): string;
}

function rangeOf({ start, end }: Line, { errorRange }: MarkdownlintReport): Range {
  if (!errorRange) return { start, end };
  const from = start + errorRange[0] - 1;
  return { start: from, end: from + errorRange[1] };
}

function editOf(document: Document, { lineNumber, fixInfo }: MarkdownlintReport): Edit | undefined {
  const { editColumn = 1, deleteCount = 0, insertText = '' } = fixInfo ?? {};
  if (deleteCount === 0 && insertText === '') return undefined;
  const { start, end } = document.line(fixInfo?.lineNumber ?? lineNumber) as Line;
  if (deleteCount === -1)
    return end < document.text.length
      ? { start, end: end + 1, text: '' }
      : { start: Math.max(0, start - 1), end, text: '' };
  const from = start + editColumn - 1;
  return { start: from, end: Math.min(end, from + deleteCount), text: insertText.replace(/\r\n?/g, '\n') };
}

const messageFor = ({ ruleDescription, errorDetail, errorContext }: MarkdownlintReport) =>
  ruleDescription +
  (errorDetail ? ` [${errorDetail.trim()}]` : '') +
  (errorContext ? ` [Context: "${errorContext}"]` : '');

/** Node ends in silence, and with success, when all that is left is a promise that nothing can settle. */
function unlessStalled<Value>(work: Promise<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    const stalled = () => reject(new Error('an asynchronous rule never finished'));
    process.once('beforeExit', stalled);
    work.then(resolve, reject).finally(() => process.off('beforeExit', stalled));
  });
}

/** Rules that were written for markdownlint, as rules of kblint. markdownlint runs once on a text, for all of them. */
export class CustomRules {
  readonly #originals = new Map<string, CustomRule>();
  readonly #findings = new WeakMap<Document, MarkdownlintReport[] | Error>();
  #markdownIt: (() => MarkdownIt) | undefined;

  private constructor(
    private readonly library: { lint: Lint; path: string; version: string },
    private readonly settings: RunSettings,
  ) {}

  static async start(origin: Origin, settings: RunSettings = {}): Promise<CustomRules> {
    return new CustomRules(await loadMarkdownlint(origin), settings);
  }

  get version(): string {
    return this.library.version;
  }

  /** Adds a module's rule, or list of rules, to a registry. */
  async add(exported: unknown, label: string, origin: Origin, registry: Registry): Promise<FileRule[]> {
    // The editor's config and a script's `--rules` may name the same one.
    const known = [...this.#originals.values()];
    const added = ([exported].flat() as CustomRule[]).filter((rule) => !known.includes(rule));
    try {
      // Alone first, so that markdownlint's message counts from the start of this module.
      for (const customRules of [added, [...known, ...added]]) await this.library.lint({ strings: {}, customRules });
    } catch (error) {
      const reason = messageOf(error).replace(/\.$/, '');
      throw configError(origin.name, origin.key, `markdownlint refuses ${label}: ${reason}. Mend the rule.`);
    }
    if (added.some(({ parser = 'markdownit' }) => parser === 'markdownit'))
      this.#markdownIt ??= await this.#startMarkdownIt(origin);
    const rules = added.map((original) => this.#wrap(original, registry));
    registry.add({ name: 'markdownlint', rules }, '');
    return rules;
  }

  async #startMarkdownIt(origin: Origin): Promise<() => MarkdownIt> {
    const create = await loadMarkdownIt(origin, this.library.path);
    const withPlugins = () => {
      const parser = create();
      for (const call of this.settings.plugins ?? []) parser.use(...call);
      return parser;
    };
    try {
      withPlugins();
    } catch (error) {
      const problem = `a plugin refused to start: ${messageOf(error)}. Check its parameters.`;
      throw configError(origin.name, 'markdownItPlugins', problem);
    }
    return withPlugins;
  }

  #wrap(original: CustomRule, registry: Registry): FileRule {
    const { names, description, tags, information } = original;
    const [code = '', wanted = code] = names;
    const name = registry.rules.has(wanted) ? `markdownlint/${wanted}` : wanted;
    this.#originals.set(name, original);
    return {
      name,
      description,
      tags,
      codes: code === name ? undefined : { markdown: code },
      aliases: names.filter((each) => each !== code && each !== name),
      url: information?.href,
      languages: ['markdown'],
      kind: 'document',
      foreign: true,
      create: ({ document, report }) => ({
        document: () => {
          const findings = this.#findings.get(document) ?? new Error('markdownlint has not seen this text');
          if (findings instanceof Error) throw findings;
          for (const finding of findings) {
            if (finding.ruleNames[0] !== code) continue;
            const range = rangeOf(document.line(finding.lineNumber) as Line, finding);
            report(range, messageFor(finding), { fix: editOf(document, finding) });
          }
        },
      }),
    };
  }

  /** Comments are left to kblint, which so obeys its own too, and knows which were of use. */
  readonly prepare = async (document: Document, settings: Settings): Promise<void> => {
    const active = applyInlineConfig(document, settings).rules.flatMap(({ rule, options }) => {
      const original = this.#originals.get(rule.name);
      return original ? { original, options } : [];
    });
    if (active.length === 0) return;
    const { plugins, frontMatter, nameOf } = this.settings;
    const name = nameOf?.(document.path) ?? document.path;
    const config = active.map(({ original, options }) => [original.names[0], options]);
    const work = this.library.lint({
      strings: { [name]: document.text },
      customRules: active.map(({ original }) => original),
      config: { default: false, ...Object.fromEntries(config) },
      noInlineConfig: true,
      handleRuleFailures: true,
      frontMatter,
      markdownItFactory: this.#markdownIt,
      // What markdownlint takes up to 0.37.
      markdownItPlugins: plugins,
    });
    try {
      const results = await (active.some(({ original }) => original.asynchronous) ? unlessStalled(work) : work);
      this.#findings.set(document, results[name] ?? []);
    } catch (error) {
      this.#findings.set(document, new Error(messageOf(error)));
    }
  };
}
