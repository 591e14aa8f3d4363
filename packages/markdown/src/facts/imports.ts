import type { Document, Link } from '@kblint/core';
import { isMarkdown } from '../file-kinds.ts';
import { componentsOf, jsxElements, openingTagOf } from './elements.ts';
import { markdownLink, plainTarget } from './link.ts';

interface Import {
  start: number;
  end: number;
  /** The names that it binds. */
  names: string[];
  specifier: string;
  /** The specifier as it is written, and where. */
  written: string;
  writtenStart: number;
}

const IMPORT = /(?<=^|;)[ \t]*import\s+(?:([\w$\s,{}*]+?)\s*from\s*)?['"]([^'"\n]+)['"]/dgm;
const REQUIRE = /(?<![\w.$])()require\(\s*['"]([^'"\n]+)['"]\s*\)/dg;

function matchImports(source: string, base: number, pattern: RegExp): Import[] {
  return Array.from(source.matchAll(pattern), (match) => {
    const [whole, bindings = '', written = ''] = match;
    return {
      start: base + match.index,
      end: base + match.index + whole.length,
      names: bindings.replace(/[\w$*]+\s+as\s/g, '').match(/[\w$]+/g) ?? [],
      specifier: written.replace(/\\(.)/g, '$1'),
      written,
      writtenStart: base + (match.indices?.[2]?.[0] ?? 0),
    };
  });
}

/** A view: what an MDX page, or the script of a Vue page, imports. */
export function importsOf(document: Document): Import[] {
  const modules = document.nodes('mdxjsEsm');
  const scripts = document.file.syntax?.templates === 'vue' ? document.nodes('html') : [];
  const imports = [...modules, ...scripts.filter(({ value }) => value.startsWith('<script'))].flatMap((node) =>
    matchImports(document.slice(node), node.start, IMPORT),
  );
  if (modules.length + jsxElements(document).length === 0 || !document.text.includes('require(')) return imports;
  const openingTags = jsxElements(document).map(openingTagOf);
  // What stands in a template string is a sample.
  const code = [...modules, ...openingTags].map((range) => ({
    start: range.start,
    source: document.slice(range).replace(/`[^`]*`/g, (sample) => ' '.repeat(sample.length)),
  }));
  return imports.concat(code.flatMap(({ start, source }) => matchImports(source, start, REQUIRE)));
}

const NAMES_FILE = /^(?:\.{0,2}\/|@site\/).*\.\w+$/;
/** A bundler tries other endings for these. */
const SCRIPT = /\.(?:[cm]?[jt]sx?|vue|astro|svelte)$/;
const ASSET = /\.(?:a?png|jpe?g|gif|svg|webp|avif|ico|pdf|mp[34]|webm|mov|wav|zip|json|ya?ml|txt|csv|s?css)$/i;

/** An imported document that the page shows lends it its text. An imported asset has to exist. */
export function importLinks(document: Document): Link[] {
  const imports = document.view(importsOf);
  const shown = new Set(imports.length > 0 ? componentsOf(document) : []);
  return imports.flatMap(({ start, end, names, specifier: path, written, writtenStart }) => {
    if (!NAMES_FILE.test(path) || SCRIPT.test(path) || !(isMarkdown(path) || ASSET.test(path))) return [];
    const target = { syntax: 'import', ...plainTarget(written, writtenStart, ''), path } as const;
    const range = { start, end };
    if (!isMarkdown(path)) return markdownLink(document, range, { kind: 'image', ...target });
    const partial = !names.some((name) => shown.has(name));
    return markdownLink(document, range, { kind: 'include', ...target, partial, data: partial ? 'code' : undefined });
  });
}
