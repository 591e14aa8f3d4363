import type * as Ast from '@babel/types';
import { DataError, isRecord, keyEntry, type LiteralRanges, lazyImport, messageOf, type Range } from '@kblint/core';
import { COMPUTED } from './setting.ts';

// A config that is a script is never run. Its literals are read, and names and plain functions are followed to theirs.

const babel = lazyImport<typeof import('@babel/parser')>('@babel/parser');

/** Calls that give back what they are given, as far as a config is concerned. */
const PASSES_ON = /^(?:define(?:User)?Config\w*|defineAdditionalConfig|resolve|join|freeze|with[A-Z]\w*)$/;
const MAX_ITEMS = 100_000;

const isNode = (value: unknown): value is Ast.Node => isRecord(value) && typeof value.type === 'string';
const isStructure = (value: unknown): value is object => typeof value === 'object' && value !== null;

function* nodesIn(root: Ast.Node): Iterable<Ast.Node> {
  const pending = [root];
  for (const node of pending) {
    yield node;
    for (const child of Object.values(node).flat()) if (isNode(child)) pending.push(child);
  }
}

function nameOf(node: Ast.Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'MemberExpression') return nameOf(node.property);
  return node.type === 'StringLiteral' || node.type === 'NumericLiteral' ? String(node.value) : undefined;
}

/** Gives what another file of the site exports under a name, or `undefined`. */
export type Importer = (specifier: string, name: string) => unknown;

class Literals {
  readonly ranges: LiteralRanges = new Map();
  readonly #values = new Map<Ast.Node, [value: unknown, range?: Range]>();
  readonly #declared = new Map<string, Ast.Node>();
  readonly #exported: Ast.Node[] = [];
  readonly #others: Ast.Node[] = [];

  readonly #imported = new Map<string, [specifier: string, name: string]>();

  constructor(
    program: Ast.Node,
    private readonly importer: Importer,
  ) {
    const declare = (id: Ast.Node | null | undefined, node: Ast.Node) => {
      if (id?.type === 'Identifier' && !this.#declared.has(id.name)) this.#declared.set(id.name, node);
      this.#others.push(node);
    };
    for (const node of nodesIn(program)) {
      if (node.type === 'VariableDeclarator' && node.init) declare(node.id, node.init);
      else if (node.type === 'FunctionDeclaration') declare(node.id, node);
      else if (node.type === 'ImportDeclaration') this.#noteImports(node);
      else if (node.type === 'ExportDefaultDeclaration') this.#exported.push(node.declaration);
      else if (node.type === 'AssignmentExpression' && nameOf(node.left) === 'exports') this.#exported.push(node.right);
      else if (node.type === 'ExpressionStatement') this.#others.push(node.expression);
    }
  }

  #noteImports({ specifiers, source }: Ast.ImportDeclaration): void {
    for (const each of specifiers) {
      const name = each.type === 'ImportSpecifier' ? nameOf(each.imported) : undefined;
      this.#imported.set(each.local.name, [source.value, name ?? 'default']);
    }
  }

  /** The value of a name at the top of the script. */
  named(name: string): unknown {
    const imported = this.#imported.get(name);
    if (imported) return this.importer(...imported) ?? COMPUTED;
    return this.#read(name === 'default' ? this.#exported[0] : this.#declared.get(name))[0];
  }

  /** What the script exports by default, then all else that it declares or calls. */
  get roots(): unknown[] {
    const [exported] = this.#exported;
    return [
      exported && this.#read(exported)[0],
      ...this.#others.map((node) => this.#read(node)[0]).filter(isStructure),
    ];
  }

  #read(node: Ast.Node | null | undefined): [value: unknown, range?: Range] {
    if (!node) return [COMPUTED];
    let known = this.#values.get(node);
    if (known) return known;
    // A name that refers to itself ends here.
    this.#values.set(node, [COMPUTED]);
    known = this.#evaluate(node);
    this.#values.set(node, known);
    return known;
  }

  #evaluate(node: Ast.Node): [value: unknown, range?: Range] {
    const inQuotes = { start: (node.start ?? 0) + 1, end: (node.end ?? 0) - 1 };
    switch (node.type) {
      case 'StringLiteral':
        return [node.value, inQuotes];
      case 'TemplateLiteral':
        return node.expressions.length === 0 ? [node.quasis[0]?.value.cooked, inQuotes] : [COMPUTED];
      case 'NumericLiteral':
      case 'BooleanLiteral':
        return [node.value];
      case 'NullLiteral':
        return [null];
      case 'Identifier':
        if (this.#imported.has(node.name)) return [this.named(node.name)];
        return node.name === 'undefined' ? [undefined] : this.#read(this.#declared.get(node.name));
      case 'TSAsExpression':
      case 'TSSatisfiesExpression':
      case 'TSNonNullExpression':
        return this.#read(node.expression);
      case 'AwaitExpression':
        return this.#read(node.argument);
      case 'AssignmentExpression':
        return this.#read(node.right);
      case 'ConditionalExpression':
        return this.#eitherOf([node.consequent, node.alternate]);
      case 'LogicalExpression':
        return this.#eitherOf([node.right, node.left]);
      case 'MemberExpression': {
        const [holder] = this.#read(node.object);
        const key = node.computed ? undefined : nameOf(node);
        return isRecord(holder) && key && Object.hasOwn(holder, key) ? [holder[key]] : [COMPUTED];
      }
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
      case 'ObjectMethod': {
        const { body } = node;
        if (body.type !== 'BlockStatement') return this.#eitherOf([body]);
        return this.#eitherOf(body.body.map((each) => (each.type === 'ReturnStatement' ? each.argument : undefined)));
      }
      case 'ArrayExpression':
        return [this.#list(node.elements)];
      case 'ObjectExpression':
        return [this.#mapping(node)];
      case 'CallExpression':
        return this.#call(node);
      default:
        return [COMPUTED];
    }
  }

  /** Which string a condition chooses is not known, but a list or mapping is worth reading either way. */
  #eitherOf(nodes: readonly (Ast.Node | null | undefined)[]): [unknown] {
    return [nodes.map((node) => this.#read(node)[0]).find(isStructure) ?? COMPUTED];
  }

  #put(holder: object, key: string, [value, range]: [unknown, Range?]): void {
    Object.defineProperty(holder, key, { value, enumerable: true, configurable: true, writable: true });
    if (range) this.#place(holder, key, range);
  }

  #place(holder: object, entry: string, range: Range): void {
    this.ranges.set(holder, (this.ranges.get(holder) ?? new Map()).set(entry, range));
  }

  #spread(node: Ast.SpreadElement): [string, [unknown, Range?]][] | undefined {
    const [source] = this.#read(node.argument);
    if (!isStructure(source) || '()' in source) return undefined;
    return Object.entries(source).map(([key, value]) => [key, [value, this.ranges.get(source)?.get(key)]]);
  }

  #list(elements: readonly (Ast.Node | null)[]): unknown[] {
    const list: unknown[] = [];
    for (const element of elements) {
      const spread = element?.type === 'SpreadElement' ? this.#spread(element) : undefined;
      for (const item of spread?.map(([, each]) => each) ?? [this.#read(element)]) {
        if (list.length < MAX_ITEMS) this.#put(list, String(list.length), item);
      }
    }
    return list;
  }

  #mapping({ properties }: Ast.ObjectExpression): object {
    const mapping = {};
    for (const property of properties) {
      if (property.type === 'SpreadElement') {
        for (const [key, item] of this.#spread(property) ?? []) this.#put(mapping, key, item);
        continue;
      }
      const key = (!property.computed && nameOf(property.key)) || `[${property.start}]`;
      this.#put(mapping, key, this.#read(property.type === 'ObjectProperty' ? property.value : property));
      const quote = property.key.type === 'StringLiteral' ? 1 : 0;
      this.#place(mapping, keyEntry(key), {
        start: (property.key.start ?? 0) + quote,
        end: (property.key.end ?? 0) - quote,
      });
    }
    return mapping;
  }

  /** Any other call is its arguments, with the function's name under `()`. */
  #call(node: Ast.CallExpression): [unknown, Range?] {
    const name = nameOf(node.callee) ?? '';
    if (name === 'filter' && node.callee.type === 'MemberExpression') return this.#read(node.callee.object);
    const [own] = node.callee.type === 'Identifier' ? this.#read(node.callee) : [];
    if (isStructure(own) && !('()' in own)) return [own];
    const list = this.#list(node.arguments);
    const names = list.filter((each) => typeof each === 'string');
    if (name === 'require' && typeof list[0] === 'string') return [this.importer(list[0], 'default') ?? COMPUTED];
    if (PASSES_ON.test(name)) return names.length > 1 ? [names.join('/')] : this.#read(node.arguments.at(-1));
    const call = { '()': name, ...list };
    this.ranges.set(call, this.ranges.get(list) ?? new Map());
    return [call];
  }
}

/** Throws a `DataError`. */
export function readScript(
  text: string,
  name: string,
  importer: Importer,
): Pick<Literals, 'roots' | 'ranges' | 'named'> {
  try {
    const plugins: ('typescript' | 'jsx')[] = /\.[cm]?ts$/.test(name) ? ['typescript'] : ['typescript', 'jsx'];
    const options = { sourceType: 'unambiguous', errorRecovery: true, attachComment: false, plugins } as const;
    return new Literals(babel().parse(text, options).program, importer);
  } catch (error) {
    const { loc } = error as { loc?: { line: number } };
    throw new DataError(messageOf(error).replace(/\.? \(\d+:\d+\)$/, ''), loc?.line ?? 1);
  }
}
