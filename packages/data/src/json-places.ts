import { lazyImport } from '@kblint/core';
import type { Node } from 'jsonc-parser';
import { inside, isStructure, Places } from './places.ts';

const jsonc = lazyImport<typeof import('jsonc-parser')>('jsonc-parser');

const rangeOf = ({ offset, length }: Node) => ({ start: offset, end: offset + length });

/** Finds the places of JSON, with or without comments, that was parsed to `data`. */
export function jsonPlaces(text: string, data: unknown): Places {
  const places = new Places();
  function visit(node: Node | undefined, holder: unknown): void {
    if (!isStructure(holder)) return;
    let previousEnd: number | undefined;
    for (const [index, child] of (node?.children ?? []).entries()) {
      const [keyNode, valueNode] = child.type === 'property' ? (child.children ?? []) : [undefined, child];
      const key = String(keyNode?.value ?? index);
      const { start, end } = rangeOf(child);
      places.set(holder, key, {
        range: valueNode && inside(rangeOf(valueNode)),
        keyRange: keyNode && inside(rangeOf(keyNode)),
        member: { start, end, style: 'flow', previousEnd },
      });
      previousEnd = end;
      visit(valueNode, holder[key]);
    }
  }
  visit(jsonc().parseTree(text, [], { allowTrailingComma: true }), data);
  return places;
}
