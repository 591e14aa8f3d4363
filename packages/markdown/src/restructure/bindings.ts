import type * as Ast from '@babel/types';
import {
  attempt,
  type Bindings,
  byPosition,
  type Declaration,
  type Document,
  frontmatterNode,
  isRecord,
  lazyImport,
  matchRanges,
  nodesOf,
  paths,
  type Range,
} from '@kblint/core';
import { jsxElements, openingTagOf } from '../facts/elements.ts';
import { mdxBlocks } from './enclosures.ts';

// The imports and exports of an MDX page, and the script of a Vue page.

const babel = lazyImport<typeof import('@babel/parser')>('@babel/parser');

function statementsIn(code: string): Ast.Statement[] {
  const parse = () =>
    babel().parse(code, { sourceType: 'module', errorRecovery: true, plugins: ['jsx', 'typescript'] });
  return attempt(parse)?.program.body ?? [];
}

/** Every word that could be a name. One too many only costs an import that is not needed. */
const wordsIn = (code: string) => code.match(/(?<![\w$]|[\w$)\]]\.)[A-Za-z_$][\w$]*/g) ?? [];

function namesInPattern(node: unknown): string[] {
  if (Array.isArray(node)) return node.flatMap(namesInPattern);
  if (!isRecord(node)) return [];
  if (node.type === 'Identifier') return [String(node.name)];
  const parts = ['declaration', 'declarations', 'id', 'properties', 'elements', 'value', 'argument', 'left'];
  return parts.flatMap((key) => namesInPattern(node[key]));
}

function importOf(document: Document, node: Ast.ImportDeclaration, base: number): Omit<Declaration, keyof Range> {
  const { specifiers, source } = node;
  const module = source.value.startsWith('.') ? paths.join(paths.dirname(document.path), source.value) : source.value;
  const written = ({ start, end }: Ast.Node) => document.text.slice(base + (start ?? 0), base + (end ?? 0));
  return {
    names: new Map(specifiers.map((each) => [each.local.name, `${each.type} ${written(each)} ${module}`])),
    uses: [],
    without(names) {
      const left = specifiers.filter(({ local }) => !names.has(local.name));
      const named = left.filter(({ type }) => type === 'ImportSpecifier').map(written);
      const parts = left.filter(({ type }) => type !== 'ImportSpecifier').map(written);
      if (named.length > 0) parts.push(`{ ${named.join(', ')} }`);
      return {
        start: base + (node.start ?? 0),
        end: base + (source.start ?? 0),
        text: `import ${parts.join(', ')} from `,
      };
    },
  };
}

function declarationsIn(document: Document, { start: base, end }: Range): Declaration[] {
  return statementsIn(document.text.slice(base, end)).map((node) => {
    const range = { start: base + (node.start ?? 0), end: base + (node.end ?? 0) };
    if (node.type === 'ImportDeclaration') return { ...range, ...importOf(document, node, base) };
    const code = document.slice(range);
    // What a page exports under no name of its own is its layout, or is meant for the host.
    const names = node.type === 'ExportDefaultDeclaration' ? [] : namesInPattern(node);
    return {
      ...range,
      names: new Map((names.length > 0 ? names : [code]).map((name) => [name, code])),
      uses: wordsIn(code),
    };
  });
}

/** A script or fence that holds nothing but code is moved as one. */
function asOne(document: Document, block: Range, code: Range, ...more: [string, string][]): Declaration | [] {
  const parts = declarationsIn(document, code);
  const names = new Map([...parts.flatMap((part) => [...part.names]), ...more]);
  return parts.length > 0 ? { start: block.start, end: block.end, names, uses: parts.flatMap(({ uses }) => uses) } : [];
}

const isVue = (document: Document) => document.file.syntax?.templates === 'vue';
const vueScripts = (document: Document) =>
  isVue(document) ? document.nodes('html').filter(({ value }) => /^<script\b[^>]*\bsetup\b/.test(value)) : [];
const importBlocks = (document: Document) =>
  mdxBlocks(document).filter(({ value }) => /^\s*(?:import|export)\s/.test(value) && !/^</m.test(value));

function declarationsOf(document: Document): Declaration[] {
  const { text } = document;
  const inScripts = vueScripts(document).flatMap((node) => {
    const code = { start: text.indexOf('>', node.start) + 1, end: text.lastIndexOf('</', node.end) };
    // A page can have only one.
    return asOne(document, node, code, ['<script setup>', node.value]);
  });
  const inBlocks = importBlocks(document).flatMap((node) =>
    asOne(document, node, { start: text.indexOf('\n', node.start), end: text.lastIndexOf('\n', node.end - 1) }),
  );
  const modules = document.nodes('mdxjsEsm').flatMap((node) => declarationsIn(document, node));
  return [...modules, ...inScripts, ...inBlocks].sort(byPosition);
}

/** The places that hold code, or tags that may name a component. */
function codeOf(document: Document): Range[] {
  const declaring = new Set<Range>([...vueScripts(document), ...importBlocks(document)]);
  return [
    ...jsxElements(document).map(openingTagOf),
    ...document.nodes('mdxFlowExpression'),
    ...document.nodes('mdxTextExpression'),
    ...mdxBlocks(document),
    ...(isVue(document) ? nodesOf(document, 'html', 'raw') : []),
  ].filter((range) => !declaring.has(range));
}

const inPascalCase = (name: string) => name.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase());

export function bindings(document: Document): Bindings {
  const declarations = declarationsOf(document);
  const uses = (declarations.length > 0 ? codeOf(document) : []).flatMap(({ start, end }) => {
    const code = document.text.slice(start, end);
    // In Vue, an attribute's value may be code, and `<my-card>` is `MyCard`.
    const names = isVue(document)
      ? [...wordsIn(code), ...(code.match(/(?<=<)[\w-]+/g) ?? []).map(inPascalCase)]
      : wordsIn(code.replace(/(?<=\w=)(?:"[^"]*"|'[^']*')/g, ''));
    return Array.from(new Set(names), (name) => ({ start, end, name }));
  });
  return { declarations, uses: uses.sort(byPosition) };
}

const SPECIFIER = /(?<=\b(?:from|import|require)\s*\(?\s*["'](?:[^"'\n]*!)?)\.\.?\/[^"'\n?]*/g;
const IN_FRONT_MATTER = /(?<=(?:[:=,[]|^\s*-) *["']?)\.\.?\/[^\s"',\]]+\.\w+(?=["']?\s*(?:$|[,\]]))/gm;

/** What imports name, and the images and layouts of the front matter. */
export function buildPaths(document: Document): Range[] {
  const find = (pattern: RegExp) => (range: Range) => {
    // What stands in a template string is a sample.
    const code = document.slice(range).replace(/(?<!`)`[^`]+`(?!`)/g, (sample) => ' '.repeat(sample.length));
    return matchRanges(code, pattern, range.start);
  };
  const matter = frontmatterNode(document);
  const code = [...document.nodes('mdxjsEsm'), ...vueScripts(document), ...importBlocks(document), ...codeOf(document)];
  return [...(matter ? find(IN_FRONT_MATTER)(matter) : []), ...code.flatMap(find(SPECIFIER))];
}
