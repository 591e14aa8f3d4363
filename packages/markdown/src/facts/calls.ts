import { type Call, type Document, detached, matchAt, type Node, type Range, textOf } from '@kblint/core';
import { syntaxOf } from '../dialects/index.ts';
import { isMarkdown } from '../file-kinds.ts';
import { isAlone, marksOf } from '../host-syntax/mask.ts';
import { elementsOf, liveTags } from './elements.ts';
import { importsOf } from './imports.ts';
import { isTemplated } from './link.ts';
import { tagsOf } from './tag-arguments.ts';

// What may give a page ids that its text does not spell out.

/** The statements of the template languages, which write nothing of their own. */
const STATEMENT =
  /^(?:end.*|if|elsif|elif|else|unless|case|when|for|break|continue|assign|capture|set|with|macro|import|from|raw|comment|highlight)$/;
const LONGEST_VALUE = 200;

function tagCalls(document: Document): Call[] {
  const { linkTags = {} } = syntaxOf(document.file);
  return document.view(tagsOf).flatMap(({ mark, name, isOutput, arguments: given }) => {
    if (!name || mark.inCode || STATEMENT.test(name)) return [];
    // A value within a line is a word or two, and a link tag is followed as a link.
    if (isOutput && !isAlone(document.text, mark) && !document.slice(mark).includes('(')) return [];
    if (Object.hasOwn(linkTags, name) && !isTemplated(document.slice(mark).slice(2))) return [];
    return { name, values: given.map(({ value }) => value) };
  });
}

/** This fits an attribute that a script works out: `a={b}`, `{...a}`, `:a="b"` and `v-bind="a"`. */
const EXPRESSION = /=\{(?!\s*(?:\d+|true|false)\s*\})|\{\s*\.\.\.|\s(?::[\w-]+|v-[\w:-]+)=/;

const EMPTY_CONTENT = /\s*<(?:\/|template\b)/y;
/** This fits a tag, or the start of one that goes on in the next line. */
const TAG = /<[^<>]*>?/g;

/** Tells whether an opening tag has only plain attributes, and is followed by content or stands in a sentence or a table. */
function isPlainUse(document: Document, { start, end }: Range): boolean {
  const tag = document.slice({ start, end });
  if (EXPRESSION.test(tag)) return false;
  const isEmpty = /(?:\/|<\/[\w.-]+)>$/.test(tag) || Boolean(matchAt(EMPTY_CONTENT, document.text, end));
  return !isEmpty || /[\p{L}|]/u.test(document.lineAt(start).text.replace(TAG, ''));
}

function componentCalls(document: Document): Call[] {
  const elements = document.view(elementsOf);
  if (elements.length === 0) return [];
  // Beside a template language, an unknown tag is plain HTML, unless the language is Vue's.
  const { templates } = syntaxOf(document.file);
  const written = new Map(document.view(liveTags).map(({ start, name }) => [start, name]));
  const sources = new Map(
    document.view(importsOf).flatMap(({ names, specifier }) => names.map((name) => [name, specifier])),
  );
  return elements.flatMap(({ start, end, attributes, ...element }) => {
    const name = written.get(start) ?? element.name;
    const source = sources.get(name.replace(/\..*/, ''));
    const isComponent = templates ? templates === 'vue' && /^[A-Z]|-/.test(name) : /^[A-Z]|\./.test(name);
    // An imported document is followed as an include.
    if (!isComponent || (source && /^(?:\.|\/|@site\/)/.test(source) && isMarkdown(source))) return [];
    return {
      name,
      source,
      values: attributes.map(({ value }) => value),
      isPlain: isPlainUse(document, { start, end }),
    };
  });
}

/** The components, shortcodes and macros that a page uses, each once. */
export function callsOf(document: Document): Call[] | undefined {
  const calls = new Map<string, Call>();
  for (const { name, source, values, isPlain } of [...tagCalls(document), ...componentCalls(document)]) {
    const call = calls.get(name) ?? { name: detached(name), source: source && detached(source), values: [], isPlain };
    call.isPlain &&= isPlain;
    calls.set(name, call);
    for (const value of values) if (value.length <= LONGEST_VALUE) call.values.push(detached(value));
  }
  return calls.size > 0 ? [...calls.values()] : undefined;
}

const isFilledIn = (node: Node): boolean =>
  (node.type === 'raw' && (node.name === 'template' || node.name === 'include')) ||
  (node.type === 'mdxTextExpression' && !node.value.startsWith('{/*')) ||
  (node.type === 'inlineCode' && node.value.includes('{{')) ||
  node.children.some(isFilledIn);

const TEMPLATE_TAG = /\{\{.*?\}\}|\{%.*?%\}/;
const SLUGGED_STRING = /\{\{-?\s*(?:'([^']*)'|"([^"]*)")\s*\|\s*(?:slug\w*|anchorize|urlize)\s*-?\}\}/g;

/** The headings and ids that a template or an expression completes, each as the text around what it fills in. */
export function partialIdsOf(document: Document): string[][] | undefined {
  if (marksOf(document).length + document.nodes('mdxTextExpression').length === 0) return undefined;
  const found = document
    .nodes('heading')
    .filter((heading) => !heading.id && isFilledIn(heading))
    .map(({ children }) => children.map((child) => (isFilledIn(child) ? '' : textOf(child))));
  for (const { attributes } of document.view(elementsOf)) {
    for (const { name, value } of attributes)
      if (name === 'id' && isTemplated(value)) found.push(value.replace(SLUGGED_STRING, '$1$2').split(TEMPLATE_TAG));
  }
  return found.length > 0 ? found.map((parts) => parts.map(detached)) : undefined;
}

/** A template may write only one of two places that have the same id. */
export const hasTemplateLogic = (document: Document): boolean =>
  document
    .view(tagsOf)
    .some(({ name, isOutput, mark }) => !isOutput && !mark.inCode && /^(?:if|unless|case)|^$/.test(name));
