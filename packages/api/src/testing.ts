// What `import … from 'kblint/testing'` gives. It throws `node:assert`'s errors, so any test runner will do.

import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type {
  Config,
  Diagnostic,
  Formatter,
  FormatterContext,
  Language,
  Options,
  Rule,
  RuleContext,
} from '@kblint/core';
import { lint } from './index.ts';

export interface Example {
  text: string;
  /** Its extension gives the language. By default `example`, with that of the subject's first language, or `.md`. */
  path?: string;
  options?: Options;
  flavor?: string;
  /** Other files of the project, by path. */
  files?: Readonly<Record<string, string>>;
}

export interface BadExample extends Example {
  /** A rule's reports, in order, or their number. By default, there must be at least one. */
  reports?: number | readonly ExpectedReport[];
  /** The text after `--fix`. Without it, the text must stay as it is. */
  fixed?: string;
  /** It takes `--unsafe-fixes` to get `fixed`. */
  unsafe?: boolean;
}

export type ExpectedReport = Partial<Omit<Diagnostic, 'message'>> & { message?: string | RegExp };

export interface Examples {
  /** A rule reports nothing in these, and a formatter leaves them alone. */
  good?: readonly (string | Example)[];
  bad?: readonly (string | BadExample)[];
  /** Languages that are not built in. */
  languages?: readonly Language[];
}

/** Runs the subject on an example, and returns what is reported and the text afterwards. */
type Run = (fixes?: 'safe' | 'unsafe' | 'unverified') => Promise<{ diagnostics: Diagnostic[]; output: string }>;

const PLUGIN = 'test';
const EXTENSIONS: Record<string, string> = { asciidoc: '.adoc', iatf: '.iatf', xi: '.xi' };

async function runInFolder({ text, path, files }: Example & { path: string }, config: Config, fixes?: string) {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), 'kblint-example-')));
  try {
    for (const [name, content] of Object.entries({ ...files, [path]: text })) {
      mkdirSync(dirname(join(cwd, name)), { recursive: true });
      writeFileSync(join(cwd, name), content);
    }
    const report = await lint(path, {
      cwd,
      config,
      fix: fixes !== undefined,
      unsafeFixes: fixes !== undefined && fixes !== 'safe',
    });
    assert.equal(report.summary.files, 1, `${path} is in no known language; pass "languages", or another "path"`);
    const diagnostics = report.files.flatMap((file) => file.diagnostics);
    const fault = diagnostics.find(({ rule }) => !rule.startsWith(`${PLUGIN}/`));
    assert.ok(!fault, fault?.message);
    return { diagnostics, output: readFileSync(join(cwd, path), 'utf8') };
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

const listed = (diagnostics: readonly Diagnostic[]) =>
  diagnostics.map(({ line, column, message }) => `${line}:${column} ${message}`).join('; ') || 'none';

function checkReports(found: readonly Diagnostic[], expected: BadExample['reports']): void {
  if (expected === undefined) assert.ok(found.length > 0, 'expected a report, and found none');
  const count = typeof expected === 'object' ? expected.length : (expected ?? found.length);
  assert.ok(found.length === count, `expected ${count} reports, and found ${listed(found)}`);
  for (const [index, { message, ...fields }] of (typeof expected === 'object' ? expected : []).entries()) {
    const report = found[index] as Diagnostic;
    assert.deepEqual(report, { ...report, ...fields });
    if (message instanceof RegExp) assert.match(report.message, message);
    else if (message !== undefined) assert.equal(report.message, message);
  }
}

/** The subject with all its fixes marked unsafe, so that they are applied whatever they change. */
function unverified<Subject extends Rule | Formatter>(subject: Subject): Subject {
  if (!('create' in subject)) return subject;
  const create = (context: RuleContext<never> & FormatterContext<never>) => {
    const marked: typeof context = {
      ...context,
      report: (range, message, details) => context.report(range, message, { ...details, unsafe: true }),
      edit: (fix) => context.edit(fix, { unsafe: true }),
    };
    return subject.create(marked);
  };
  return { ...subject, create };
}

async function whyNotFixed(run: Run, text: string): Promise<string> {
  if ((await run('unsafe')).output !== text) return 'it is marked unsafe; give the example "unsafe: true"';
  return (await run('unverified')).output === text
    ? 'none was offered, or it edits text that no fix may touch'
    : 'it changes what the document says, so verification dropped it';
}

async function checkFixes(run: Run, { text, fixed, unsafe }: BadExample): Promise<void> {
  const { output } = await run('safe');
  if (!unsafe && output === text && (fixed ?? text) !== text) {
    assert.fail(`the fix was not applied: ${await whyNotFixed(run, text)}`);
  }
  assert.equal(output, unsafe ? text : (fixed ?? text));
  if (unsafe) assert.equal((await run('unsafe')).output, fixed ?? text);
}

async function forEachExample<Subject extends Rule | Formatter>(
  subject: Subject,
  { good = [], bad = [], languages = [] }: Examples,
  configFor: (tested: Subject, name: string, options: Options) => Config,
  check: (run: Run, example: BadExample, isGood: boolean) => Promise<void>,
): Promise<void> {
  assert.ok(good.length + bad.length > 0, `${subject.name} was given no "good" or "bad" examples`);
  const language = subject.languages?.[0] ?? '';
  const extension = languages.find(({ name }) => name === language)?.extensions[0] ?? EXTENSIONS[language] ?? '.md';
  for (const [kind, list] of Object.entries({ good, bad })) {
    for (const [index, given] of list.entries()) {
      const example = { path: `example${extension}`, ...(typeof given === 'string' ? { text: given } : given) };
      const run: Run = (fixes) => {
        const tested = fixes === 'unverified' ? unverified(subject) : subject;
        const { plugins = [], ...settings } = configFor(tested, `${PLUGIN}/${subject.name}`, example.options ?? {});
        const withLanguages = [...plugins, { name: 'languages', languages }];
        return runInFolder(
          example,
          { extends: [], flavor: example.flavor, plugins: withLanguages, ...settings },
          fixes,
        );
      };
      try {
        await check(run, example, kind === 'good');
      } catch (error) {
        const { message, actual, expected } = error as assert.AssertionError;
        const where = `${subject.name}, ${kind} example ${index + 1} ${JSON.stringify(example.text)}`;
        throw new assert.AssertionError({ message: `${where}: ${message}`, actual, expected });
      }
    }
  }
}

/** Runs a rule on examples through the real engine, fix verification included. Rejects at the first that fails. */
export function testRule(rule: Rule, examples: Examples): Promise<void> {
  const configFor = (tested: Rule, name: string, options: Options): Config => ({
    plugins: [{ name: PLUGIN, rules: [tested] }],
    rules: { [name]: ['error', options] },
  });
  return forEachExample(rule, examples, configFor, async (run, example, isGood) => {
    checkReports((await run()).diagnostics, isGood ? 0 : example.reports);
    if (!isGood) await checkFixes(run, example);
  });
}

/** Like `testRule`. Every bad example needs its `fixed`. */
export function testFormatter(formatter: Formatter, examples: Examples): Promise<void> {
  const configFor = (tested: Formatter, name: string, options: Options): Config => ({
    plugins: [{ name: PLUGIN, formatters: [tested] }],
    formatters: { [name]: options },
  });
  return forEachExample(formatter, examples, configFor, async (run, example, isGood) => {
    assert.ok(isGood || example.fixed !== undefined, 'it needs a "fixed" text');
    await checkFixes(run, example);
  });
}
