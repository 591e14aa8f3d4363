import { fileURLToPath, pathToFileURL } from 'node:url';
import { nativeImport, paths } from '@kblint/core';
import { absolutePath } from '@kblint/files';
import { firstLines, resolveModule } from '../modules.ts';
import { configError } from '../validate.ts';
import type { Origin } from './modules.ts';

/** A rule as markdownlint takes it. */
export interface CustomRule {
  names: string[];
  description: string;
  tags: string[];
  information?: URL;
  parser?: 'markdownit' | 'micromark' | 'none';
  asynchronous?: boolean;
}

/** What markdownlint says of one fault. Lines and columns start at 1. */
export interface MarkdownlintReport {
  lineNumber: number;
  ruleNames: string[];
  ruleDescription: string;
  errorDetail: string | null;
  errorContext: string | null;
  errorRange: [column: number, length: number] | null;
  fixInfo: { lineNumber?: number; editColumn?: number; deleteCount?: number; insertText?: string } | null;
}

export type Lint = (options: Record<string, unknown>) => Promise<Record<string, MarkdownlintReport[] | undefined>>;

export interface MarkdownIt {
  use(...call: unknown[]): unknown;
}

const COMMAND_LINES = ['markdownlint-cli2', 'markdownlint-cli/package.json'];

/** The project's folders, then those of the packages that may hold a copy of their own, and last kblint's. */
function searchFolders({ folders }: Origin): string[] {
  const packages = folders.flatMap((folder) => COMMAND_LINES.flatMap((name) => resolveModule(name, folder) ?? []));
  return [...folders, ...[...packages, absolutePath(fileURLToPath(import.meta.url))].map(paths.dirname)];
}

function locate(name: string, folders: readonly string[], origin: Origin, remedy: string): string {
  for (const folder of folders) {
    const path = resolveModule(name, folder);
    if (path) return path;
  }
  const problem = `these rules need the package ${name}, which is not installed. Run "npm install --save-dev ${remedy}".`;
  throw configError(origin.name, origin.key, problem);
}

async function load<Module>(name: string, path: string, origin: Origin): Promise<Module> {
  try {
    return await nativeImport<Module>(pathToFileURL(path).href);
  } catch (error) {
    throw configError(origin.name, origin.key, `${name} failed to load: ${firstLines(error)}. Install it again.`);
  }
}

/** The markdownlint package, which kblint does not bring along. */
export async function loadMarkdownlint(origin: Origin): Promise<{ lint: Lint; path: string; version: string }> {
  const path = locate('markdownlint', searchFolders(origin), origin, 'markdownlint markdown-it');
  type Main = { getVersion(): string; promises?: { markdownlint: Lint }; default?: Main };
  const module = await load<Main>('markdownlint', path, origin);
  const main = module.default ?? module;
  // Up to 0.36 it is one CommonJS module.
  if (main.promises) return { lint: main.promises.markdownlint, path, version: main.getVersion() };
  const entry = locate('markdownlint/promise', [paths.dirname(path)], origin, 'markdownlint@latest');
  return { lint: (await load<{ lint: Lint }>('markdownlint', entry, origin)).lint, path, version: main.getVersion() };
}

export async function loadMarkdownIt(origin: Origin, markdownlintPath: string): Promise<() => MarkdownIt> {
  const path = locate(
    'markdown-it',
    [paths.dirname(markdownlintPath), ...searchFolders(origin)],
    origin,
    'markdown-it',
  );
  const module = await load<{ default(options: object): MarkdownIt }>('markdown-it', path, origin);
  return () => module.default({ html: true });
}
