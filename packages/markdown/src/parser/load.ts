import { announce, type FileContext } from '@kblint/core';
import { loadSatteri } from './satteri.ts';
import type { MarkdownParser } from './shared.ts';

const NO_PLUGINS: readonly unknown[] = [];
const remarkParsers = new WeakMap<readonly unknown[], MarkdownParser>();
let native: MarkdownParser | false | undefined;

async function remarkParser(plugins = NO_PLUGINS): Promise<MarkdownParser> {
  const parser = remarkParsers.get(plugins) ?? (await import('./remark.ts')).createRemarkParser(plugins);
  remarkParsers.set(plugins, parser);
  return parser;
}

/** Returns the native parser, or nothing where it cannot load. */
export function nativeParser(): MarkdownParser | undefined {
  native ??= loadSatteri() ?? false;
  return native || undefined;
}

/** Returns the parser that a file asks for; remark also stands in where the native one cannot load. */
export async function loadParser({ parser: wanted, remarkPlugins }: FileContext): Promise<MarkdownParser> {
  if (wanted === 'remark') return remarkParser(remarkPlugins);
  const parser = nativeParser();
  if (!parser)
    announce(
      'The native Markdown parser cannot load, so a much slower one is in use. Reinstall kblint with its optional dependencies, or pass --parser remark.',
    );
  return parser ?? remarkParser();
}
