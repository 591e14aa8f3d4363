import { lazyImport } from '@kblint/core';
import type { AST } from 'toml-eslint-parser';
import { inside, isStructure, type Member, Places } from './places.ts';

const parser = lazyImport<typeof import('toml-eslint-parser')>('toml-eslint-parser');

const rangeOf = ({ range: [start, end] }: AST.TOMLNode) => ({ start, end });
const valueAt = (holder: unknown, key: string | number) => (isStructure(holder) ? holder[key] : undefined);

/** Returns no statements for the odd file that only the faster parser takes. */
function statementsOf(text: string): (AST.TOMLKeyValue | AST.TOMLTable)[] {
  try {
    return parser().parseTOML(text, { tomlVersion: '1.1' }).body[0].body;
  } catch (error) {
    if (error instanceof parser().ParseError) return [];
    throw error;
  }
}

/** Finds the places of TOML that was parsed to `data`. */
export function tomlPlaces(text: string, data: unknown): Places {
  const places = new Places();

  /** Follows a dotted key such as `a."b".c`, and returns its last name and what holds that. */
  function follow(top: unknown, { keys }: AST.TOMLKey, path?: (string | number)[]): [unknown, string] {
    const parts = keys.toReversed();
    let [holder, name, value]: [unknown, string, unknown] = [top, '', top];
    for (const step of path ?? keys.map((key) => (key.type === 'TOMLBare' ? key.name : key.value))) {
      [holder, name, value] = [value, String(step), valueAt(value, step)];
      const part = typeof step === 'string' ? parts.pop() : undefined;
      const keyRange = part && inside(rangeOf(part), part.type === 'TOMLBare' ? 0 : 1);
      if (!places.get(holder, name)) places.set(holder, name, { keyRange });
    }
    return [holder, name];
  }

  function visit(top: unknown, nodes: readonly (AST.TOMLKeyValue | AST.TOMLContentNode)[], style: Member['style']) {
    for (const [index, node] of nodes.entries()) {
      const isPair = node.type === 'TOMLKeyValue';
      const [holder, key] = isPair ? follow(top, node.key) : [top, String(index)];
      const value = isPair ? node.value : node;
      const isString = value.type === 'TOMLValue' && value.kind === 'string';
      places.set(holder, key, {
        keyRange: places.get(holder, key)?.keyRange,
        range:
          value.type === 'TOMLValue' ? inside(rangeOf(value), isString ? (value.multiline ? 3 : 1) : 0) : undefined,
        member: { style, previousEnd: nodes[index - 1]?.range[1], ...rangeOf(node) },
      });
      if (value.type === 'TOMLArray') visit(valueAt(holder, key), value.elements, 'flow');
      if (value.type === 'TOMLInlineTable') visit(valueAt(holder, key), value.body, 'flow');
    }
  }

  let around: { path: (string | number)[]; member: Member }[] = [];
  for (const node of statementsOf(text)) {
    if (node.type === 'TOMLKeyValue') {
      visit(data, [node], 'block');
      continue;
    }
    const [holder, key] = follow(data, node.key, node.resolvedKey);
    const member: Member = { style: 'table', ...rangeOf(node) };
    places.set(holder, key, { member, keyRange: places.get(holder, key)?.keyRange });
    visit(valueAt(holder, key), node.body, 'block');
    // A table takes in the subtables that follow it.
    around = around.filter(({ path }) => path.every((step, index) => step === node.resolvedKey[index]));
    for (const outer of around) outer.member.end = member.end;
    around.push({ path: node.resolvedKey, member });
  }
  return places;
}
