import type * as Ast from '@babel/types';
import { appendTo, DataError, isRecord, lazyImport, messageOf, nestingFault } from '@kblint/core';

const babel = lazyImport<typeof import('@babel/parser')>('@babel/parser');

export type Call = Ast.CallExpression | Ast.OptionalCallExpression;

/** A name gets its value from an import, or from what it is set to. A parameter has neither. */
export interface Binding {
  imported?: [specifier: string, name: string];
  initial?: Ast.Node;
  /** In `const { a: { b } } = c`, the keys `a` and `b` lead from the initial value to the name's. */
  keys: string[];
  later: Ast.Node[];
}

interface Scope {
  names: Map<string, Binding>;
  outer?: Scope;
  /** This is the function or program that it belongs to, with what that returns. */
  owner: { scope?: Scope; returns: Ast.Node[] };
}

const BLOCKS = ['BlockStatement', 'CatchClause', 'SwitchStatement', 'ForStatement', 'ForInStatement', 'ForOfStatement'];

const isNode = (value: unknown): value is Ast.Node => isRecord(value) && typeof value.type === 'string';

/** Tells whether a node is `a.b` or `a?.b`. */
export const isMember = (node: Ast.Node) =>
  node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression';

/** Returns the last name of `a.b`, or the text of a key. */
export function nameOf(node: Ast.Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  if (isMember(node)) return nameOf(node.property);
  return node.type === 'StringLiteral' || node.type === 'NumericLiteral' ? String(node.value) : undefined;
}

/** Returns a callee's whole name. Both calls of `md.use(a).use(b)` are to `md.use`. */
export function dottedName(node: Ast.Node): string {
  if (!isMember(node)) return node.type === 'Import' ? 'import' : (nameOf(node) ?? '');
  let { object } = node as { object: Ast.Node };
  while (object.type === 'CallExpression' && isMember(object.callee)) object = object.callee.object;
  return `${dottedName(object)}.${nameOf(node)}`;
}

/** Returns the `x` of `require('x')`, `require.resolve('x')` or `import('x')`. */
export function specifierOf({ callee, arguments: [first] }: Call): string | undefined {
  const loads =
    first?.type === 'StringLiteral' && ['require', 'require.resolve', 'import'].includes(dottedName(callee));
  return loads ? first.value : undefined;
}

/** Parses a script that starts at `offset` in its file. Throws a `DataError`. */
export function parseScript(text: string, path: string, offset = 0): Ast.Program {
  try {
    return babel().parse(text, {
      sourceType: 'unambiguous',
      errorRecovery: true,
      attachComment: false,
      createParenthesizedExpressions: true,
      startIndex: offset,
      startColumn: 0,
      plugins: /\.[cm]?ts$/.test(path) ? ['typescript'] : ['typescript', 'jsx'],
    }).program;
  } catch (error) {
    if (error instanceof RangeError) throw nestingFault();
    const { loc } = error as { loc?: { line: number } };
    throw new DataError(messageOf(error).replace(/\.? \(\d+:\d+\)$/, ''), loc?.line ?? 1);
  }
}

/** One walk of a script finds its names, their scopes, and the nodes that are asked for later. */
export class Outline {
  readonly top: Scope = { names: new Map(), owner: { returns: [] } };
  readonly exported: Ast.Node[] = [];
  /** These are all declared values and all statements that are expressions, the outermost first. */
  readonly statements: Ast.Node[] = [];
  readonly assignments: [target: Ast.Node, value: Ast.Node][] = [];
  readonly calls: Call[] = [];
  readonly strings: [start: number, text: string][] = [];
  readonly imports = new Set<string>();
  readonly returns = new Map<Ast.Node, Ast.Node[]>();
  /** These are the calls of `push`, by the initial value of the name that they add to. */
  readonly pushes = new Map<Ast.Node | undefined, Call[]>();
  readonly #scopes = new Map<Ast.Node, Scope>();

  constructor(programs: readonly Ast.Node[]) {
    this.top.owner.scope = this.top;
    const pending = programs.map((node): [Ast.Node, Scope] => [node, this.top]);
    for (const [node, outer] of pending) {
      const scope = this.#enter(node, outer);
      for (const value of Object.values(node)) {
        if (isNode(value)) pending.push([value, scope]);
        else if (Array.isArray(value)) for (const child of value) if (isNode(child)) pending.push([child, scope]);
      }
    }
    for (const [target, value] of this.assignments) {
      const binding = this.bindingOf(target);
      if (binding && binding.initial !== value) binding.later.push(value);
    }
    for (const call of this.calls) {
      const specifier = specifierOf(call);
      if (specifier !== undefined) this.imports.add(specifier);
      if (!isMember(call.callee) || nameOf(call.callee) !== 'push') continue;
      const list = this.bindingOf(call.callee.object)?.initial;
      if (list) appendTo(this.pushes, list, call);
    }
    this.strings.sort(([a], [b]) => a - b);
  }

  /** Returns what a name means where it stands. */
  bindingOf(node: Ast.Node): Binding | undefined {
    if (node.type !== 'Identifier') return undefined;
    let scope = this.#scopes.get(node);
    while (scope && !scope.names.has(node.name)) scope = scope.outer;
    return scope?.names.get(node.name);
  }

  #declare(scope: Scope, pattern: Ast.Node | null | undefined, initial?: Ast.Node, keys: string[] = []): void {
    if (pattern?.type === 'Identifier' && !scope.names.has(pattern.name))
      scope.names.set(pattern.name, { initial, keys, later: [] });
    else if (pattern?.type === 'AssignmentPattern') this.#declare(scope, pattern.left, initial, keys);
    else if (pattern?.type === 'RestElement') this.#declare(scope, pattern.argument);
    else if (pattern?.type === 'ArrayPattern') for (const each of pattern.elements) this.#declare(scope, each);
    else if (pattern?.type === 'ObjectPattern') {
      for (const each of pattern.properties) {
        if (each.type === 'RestElement') this.#declare(scope, each);
        else this.#declare(scope, each.value, initial, [...keys, (!each.computed && nameOf(each.key)) || '']);
      }
    }
  }

  /** Notes a node, and returns the scope of its children. */
  #enter(node: Ast.Node, scope: Scope): Scope {
    this.#note(node, scope);
    const isFunction = 'params' in node && 'body' in node;
    if (!isFunction && !BLOCKS.includes(node.type)) return scope;
    const inner: Scope = { names: new Map(), outer: scope, owner: scope.owner };
    if (node.type === 'CatchClause') this.#declare(inner, node.param);
    if (isFunction) {
      inner.owner = { scope: inner, returns: [] };
      this.returns.set(node, inner.owner.returns);
      for (const parameter of node.params) this.#declare(inner, parameter);
    }
    return inner;
  }

  #note(node: Ast.Node, scope: Scope): unknown {
    switch (node.type) {
      case 'Identifier':
        return this.#scopes.set(node, scope);
      case 'StringLiteral':
        return this.strings.push([node.start ?? 0, node.value]);
      case 'TemplateElement':
        return node.value.cooked && this.strings.push([node.start ?? 0, node.value.cooked]);
      case 'CallExpression':
      case 'OptionalCallExpression':
        return this.calls.push(node);
      case 'ReturnStatement':
        return node.argument && scope.owner.returns.push(node.argument);
      case 'ExpressionStatement':
        return this.statements.push(node.expression);
      case 'VariableDeclarator':
        return node.init && this.statements.push(node.init) && this.assignments.push([node.id, node.init]);
      case 'VariableDeclaration':
        for (const { id, init } of node.declarations)
          this.#declare((node.kind === 'var' && scope.owner.scope) || scope, id, init ?? undefined);
        return;
      case 'FunctionDeclaration':
        this.#declare(scope, node.id, node);
        return this.statements.push(node);
      case 'AssignmentExpression':
        if (nameOf(node.left) === 'exports') this.exported.push(node.right);
        return this.assignments.push([node.left, node.operator === '+=' ? node : node.right]);
      case 'ExportDefaultDeclaration':
        return this.exported.push(node.declaration);
      case 'ExportSpecifier':
        return nameOf(node.exported) === 'default' && this.exported.push(node.local);
      case 'ExportAllDeclaration':
      case 'ExportNamedDeclaration':
        return node.source && this.imports.add(node.source.value);
      case 'ImportDeclaration':
        for (const each of node.specifiers) {
          const name = (each.type === 'ImportSpecifier' && nameOf(each.imported)) || 'default';
          scope.names.set(each.local.name, { imported: [node.source.value, name], keys: [], later: [] });
        }
        return this.imports.add(node.source.value);
    }
  }
}
