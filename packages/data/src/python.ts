import { LIMITS, lazyImport, nestingFault, type Range } from '@kblint/core';
import { type Code, isStructure, type Known } from './places.ts';
import { firstStructure, sums, UNKNOWN, type Values, withChoices } from './values.ts';

// A config in Python, such as Sphinx's conf.py, is never run. Its assignments are read from the top down.

const python = lazyImport<typeof import('@lezer/python')>('@lezer/python');

type Node = ReturnType<ReturnType<typeof python>['parser']['parse']>['topNode'];

const PUNCTUATION = new Set(['(', ')', '[', ']', '{', '}', ',', ':', '.', 'Comment', 'TypeDef']);
/** A string opens with a prefix and quotes, such as `r"""`. */
const OPENING = /^([a-z]*)("""|'''|"|')/i;
const ESCAPE = /\\(?:x([\da-f]{2})|u([\da-f]{4})|([\n\\'"nt]))/gi;
const ESCAPED: Readonly<Record<string, string>> = { '\n': '', n: '\n', t: '\t' };

function partsOf(node: Node): Node[] {
  const parts: Node[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling)
    if (!PUNCTUATION.has(child.name)) parts.push(child);
  return parts;
}

function stringAt(source: string, from: number): Known {
  const [opening = '', prefix = '', quotes = ''] = OPENING.exec(source) ?? [];
  const body = source.slice(opening.length, -quotes.length);
  const unescaped = (_: string, byte?: string, unit?: string, letter = '') =>
    byte || unit ? String.fromCharCode(Number.parseInt(byte ?? unit ?? '', 16)) : (ESCAPED[letter] ?? letter);
  const range = { start: from + opening.length, end: from + opening.length + body.length };
  return { value: /r/i.test(prefix) ? body : body.replace(ESCAPE, unescaped), range };
}

/** Returns the names that an import lists before its word `import`, if any, and after it. */
function importedBy(statement: Node, text: string): { modules: string[]; bound: Node[] } {
  const parts = partsOf(statement);
  const names = parts.filter(({ name }) => name === 'VariableName');
  const start = statement.getChild('import')?.from ?? 0;
  const isFrom = parts[0]?.name === 'from';
  const modules = names.filter(
    ({ from, prevSibling }) => (!isFrom || from < start) && prevSibling?.name !== 'as' && prevSibling?.name !== '.',
  );
  return {
    modules: modules.map(({ from, to }) => text.slice(from, to)),
    bound: isFrom ? names.filter(({ from, nextSibling }) => from > start && nextSibling?.name !== 'as') : [],
  };
}

/** Returns a mapping of the names that a Python file assigns at its top. What does not parse is computed. */
export function readPython(text: string, values: Values): Known {
  const names = {};
  const sourceOf = (node: Node) => text.slice(node.from, node.to);
  let line = 1;

  function add(left: Known, right: Known): Known {
    if (!Array.isArray(left.value) && !Array.isArray(right.value)) {
      const results = sums(left, right);
      return results.length === 1 ? (results[0] ?? UNKNOWN) : withChoices(UNKNOWN, results);
    }
    const list: unknown[] = [];
    for (const { value } of [left, right]) {
      if (isStructure(value)) values.copy(value, list, line);
      else values.put(list, list.length, UNKNOWN);
    }
    return { value: list };
  }

  function listOf(items: Known[]): Known {
    const list: unknown[] = [];
    for (const item of items) values.put(list, list.length, item);
    return { value: list };
  }

  function evaluate(node: Node | undefined, depth = 0): Known {
    if (!node) return UNKNOWN;
    if (depth > LIMITS.dataDepth) throw nestingFault(line);
    const parts = partsOf(node);
    const read = (part: Node | undefined) => evaluate(part, depth + 1);
    switch (node.name) {
      case 'String':
        return stringAt(sourceOf(node), node.from);
      case 'ContinuedString':
        return parts.map(read).reduce(add);
      case 'Number':
        return { value: Number(sourceOf(node).replaceAll('_', '')) };
      case 'Boolean':
        return { value: sourceOf(node) === 'True' };
      case 'None':
        return { value: null };
      case 'VariableName':
        return values.get(names, sourceOf(node));
      case 'ParenthesizedExpression':
        return read(parts[0]);
      case 'BinaryExpression':
        return parts[1] && sourceOf(parts[1]) === '+' ? add(read(parts[0]), read(parts[2])) : UNKNOWN;
      case 'ConditionalExpression': {
        const branches = [read(parts[0]), read(parts.at(-1))];
        return withChoices(firstStructure(branches), branches);
      }
      case 'ArrayExpression':
      case 'TupleExpression':
      case 'SetExpression':
        return listOf(parts.filter((part) => part.prevSibling?.name !== '*').map(read));
      case 'DictionaryExpression': {
        const mapping = {};
        // Each key has a value after it, and so has each `**`.
        for (let index = 0; index < parts.length; index += 2) {
          const { value, range } = read(parts[index]);
          const key = typeof value === 'string' || typeof value === 'number' ? value : `[${parts[index]?.from}]`;
          values.put(mapping, key, read(parts[index + 1]), { keyRange: range });
        }
        return { value: mapping };
      }
      default:
        return UNKNOWN;
    }
  }

  /** Under a condition, a name may also keep the value that it had. */
  function assign(target: Node | undefined, known: Known, isConditional = false): void {
    if (target?.name !== 'VariableName') return;
    const name = sourceOf(target);
    const options = isConditional && Object.hasOwn(names, name) ? [values.get(names, name), known] : undefined;
    const value = options ? withChoices(isStructure(known.value) ? known : UNKNOWN, options) : known;
    values.put(names, name, value, { keyRange: { start: target.from, end: target.to } });
  }

  function run(node: Node, isConditional: boolean): void {
    const parts = partsOf(node);
    const [first, second] = parts;
    if (node.name === 'AssignStatement') {
      // `a = b = 1` has one part between each two signs, and `a, b = 1, 2` has more.
      const isPlain = parts.every(({ name }, index) => (name === 'AssignOp') === (index % 2 === 1));
      const last = parts.findLastIndex(({ name }) => name === 'AssignOp');
      const known = isPlain ? evaluate(parts.at(-1)) : UNKNOWN;
      for (const target of parts.slice(0, Math.max(last, 0))) assign(target, known, isConditional);
    } else if (node.name === 'UpdateStatement' && second) {
      const sum = sourceOf(second) === '+=' ? add(evaluate(first), evaluate(parts[2])) : UNKNOWN;
      assign(first, sum, isConditional && !Array.isArray(sum.value));
    } else if (node.name === 'ExpressionStatement' && first?.name === 'CallExpression') {
      const [[list, method] = [], [argument] = []] = partsOf(first).map(partsOf);
      const action = method && Array.isArray(evaluate(list).value) ? sourceOf(method) : '';
      if (action === 'append') assign(list, add(evaluate(list), listOf([evaluate(argument)])));
      if (action === 'extend') assign(list, add(evaluate(list), evaluate(argument)));
    } else if (node.name === 'FunctionDefinition') assign(node.getChild('VariableName') ?? undefined, UNKNOWN);
    else if (node.name === 'ImportStatement')
      for (const name of importedBy(node, text).bound) assign(name, UNKNOWN, isConditional);
    else if (['IfStatement', 'TryStatement', 'Body', 'StatementGroup', 'DecoratedStatement'].includes(node.name))
      for (const part of parts) run(part, isConditional || node.name === 'Body');
  }

  const tree = python().parser.parse(text);

  function nodesIn({ start, end }: Range, ...kinds: string[]): Node[] {
    const nodes: Node[] = [];
    tree.iterate({ from: start, to: end, enter: ({ name, node }) => void (kinds.includes(name) && nodes.push(node)) });
    return nodes;
  }

  const whole = { start: 0, end: text.length };
  const code: Code = {
    get imports() {
      return nodesIn(whole, 'ImportStatement').flatMap((node) => importedBy(node, text).modules);
    },
    calls: (name, within) =>
      nodesIn(within, 'CallExpression').flatMap((call) => {
        const [callee, list] = partsOf(call);
        const isNamed = callee && `.${sourceOf(callee)}`.endsWith(`.${name}`);
        return isNamed && list ? listOf(partsOf(list).map((part) => evaluate(part))) : [];
      }),
    literals: (within) =>
      nodesIn(within, 'String', 'FormatString').map((node) => String(stringAt(sourceOf(node), node.from).value)),
    assigned: (name) => values.get(names, name),
  };

  let counted = 0;
  for (const statement of partsOf(tree.topNode)) {
    line += text.slice(counted, statement.from).split('\n').length - 1;
    counted = statement.from;
    run(statement, false);
  }
  return { value: names, source: { ...whole, code } };
}
