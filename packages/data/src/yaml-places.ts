import { parseYaml, type Range } from '@kblint/core';
import { COMPUTED, inside, isStructure, type Member, nextToken, type Place, Places } from './places.ts';

/** The parser tells where it opens and closes each node. Those offsets take in the blanks around the node. */
interface Node {
  open: number;
  close: number;
  value?: unknown;
  children: Node[];
}

/** A node may start with a tag or an anchor, such as `!ENV` or `&base`. */
const PROPERTY = /!<[^>]*>|[!&][^\s,[\]{}]*/y;

function parseNodes(text: string): Node {
  const top: Node = { open: 0, close: 0, children: [] };
  const opened = [top];
  const value = parseYaml(text, true, (event, { position, result }) => {
    if (event === 'open') return void opened.push({ open: position, close: position, children: [] });
    const node = opened.pop() as Node;
    const [first] = node.children;
    // The parser first tries a value as a key, and then reports it twice.
    const isTwice = first && first.close > first.open && (Object.is(first.value, result) || !isStructure(result));
    const { close, children } = isTwice ? first : { close: position, children: node.children };
    opened.at(-1)?.children.push({ open: node.open, close, value: result, children });
  });
  return top.children[0] ?? { ...top, value };
}

/** Finds the places of YAML that was parsed to `data`. */
export function yamlPlaces(text: string, data: unknown): Places {
  const places = new Places();
  const next = (offset: number) => nextToken(text, offset, 'yaml');
  const hasValue = (key: Range) => text[next(key.end)] === ':';

  /** Notes the places within a node, and returns its own extent. */
  function visit(node: Node, value: unknown): Range & { place: Place } {
    const start = next(node.open);
    const place: Place = {};
    let [content, end] = [start, node.open];
    for (PROPERTY.lastIndex = content; content < node.close && PROPERTY.test(text); PROPERTY.lastIndex = content) {
      end = PROPERTY.lastIndex;
      if (text[content] === '!') place.tag ??= text.slice(content, end);
      content = next(end);
    }
    const mark = text.charAt(content);
    if (content >= node.close) return { start: Math.min(start, end), end, place };
    end = content + text.slice(content, node.close).trimEnd().length;
    if (isStructure(node.value) && mark !== '*') {
      const isFlow = mark === '[' || mark === '{';
      const last = visitMembers(node, value, isFlow ? 'flow' : 'block', content);
      if (!isFlow) end = last;
    } else if (mark === '"' || mark === "'") place.range = inside({ start: content, end });
    else if (mark === '|' || mark === '>') place.range = { start: Math.min(end, bodyOfBlock(content)), end };
    else if (mark !== '*') place.range = { start: content, end };
    if (place.tag === '!ENV') place.choices = [{ value: COMPUTED }, ...defaultOf(value)];
    return { start, end, place };
  }

  function bodyOfBlock(header: number): number {
    const body = /\n\s*/g;
    body.lastIndex = header;
    return body.test(text) ? body.lastIndex : text.length;
  }

  /** In `!ENV [NAME, default]`, the last of several items is the default. */
  function defaultOf(list: unknown) {
    if (!Array.isArray(list) || list.length < 2) return [];
    return [{ value: list.at(-1), ...places.get(list, String(list.length - 1)) }];
  }

  function visitMembers({ children }: Node, holder: unknown, style: Member['style'], from: number): number {
    const pending = children.toReversed();
    const valueAt = (mapping: unknown, key: string) => (isStructure(mapping) ? mapping[key] : undefined);
    let previousEnd: number | undefined;
    const note = (target: unknown, key: string, place: Place, start: number, end: number) => {
      places.set(target, key, Object.assign(place, { member: { start, end, style, previousEnd } }));
      return { start, end, place: {} };
    };
    const visitPair = (mapping: unknown, keyNode: Node) => {
      const [name, key] = [String(keyNode.value), visit(keyNode, undefined)];
      const valueNode = hasValue(key) ? pending.pop() : undefined;
      // What a merge key brings in has no place in this mapping.
      const { end, place } = valueNode ? visit(valueNode, valueAt(mapping, name)) : { end: key.end, place: {} };
      return note(mapping, name, Object.assign(place, { keyRange: key.place.range }), key.start, end);
    };
    if (!Array.isArray(holder)) {
      for (let key = pending.pop(); key && next(key.open) < key.close; key = pending.pop())
        previousEnd = visitPair(holder, key).end;
      return previousEnd ?? from;
    }
    for (const [index, item] of holder.entries()) {
      const dash = style === 'block' ? next(previousEnd ?? from) : undefined;
      // A dash with nothing after it has no node, and in `[a: b]` an item has two.
      const node = dash === undefined || pending.at(-1)?.open === next(dash + 1) ? pending.pop() : undefined;
      const isPair = style === 'flow' && isStructure(item) && !isStructure(node?.value);
      const own = node && (isPair ? visitPair(item, node) : visit(node, item));
      const start = dash ?? own?.start ?? from;
      previousEnd = note(holder, String(index), own?.place ?? {}, start, own?.end ?? start + 1).end;
    }
    return previousEnd ?? from;
  }

  visit(parseNodes(text), data);
  return places;
}
