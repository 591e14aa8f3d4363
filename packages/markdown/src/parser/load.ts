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

/** The parser that a file asks for; remark also stands in where the native one cannot load. */
export async function loadParser({ parser, remarkPlugins }: FileContext): Promise<MarkdownParser> {
  if (parser === 'remark') return remarkParser(remarkPlugins);
  native ??= loadSatteri() ?? false;
  if (!native)
    announce(
      'The native Markdown parser cannot load, so a much slower one is in use. Reinstall kblint with its optional dependencies, or pass --parser remark.',
    );
  return native || remarkParser();
}
