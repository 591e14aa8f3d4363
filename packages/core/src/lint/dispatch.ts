import type { Document } from '../document/document.ts';
import type { Line } from '../document/line.ts';
import type { Node } from '../document/nodes.ts';
import type { Visitors } from '../plugin/rule.ts';

/** A rule or formatter, ready to look at one document. */
export interface Listener {
  name: string;
  create(): Visitors;
}

/** Milliseconds by name, for `--timing`. */
export type Timings = Map<string, number>;

export function addTime(timings: Timings, name: string, since: number): void {
  timings.set(name, (timings.get(name) ?? 0) + performance.now() - since);
}

type Visit = (subject?: Node | Line) => void;

interface Hook {
  name: string;
  visit: Visit;
}

const ignore = () => {};

function timed<Subject, Result>(call: (subject: Subject) => Result, name: string, timings: Timings) {
  return (subject: Subject): Result => {
    const since = performance.now();
    const result = call(subject);
    addTime(timings, name, since);
    return result;
  };
}

/**
 * One pass over the nodes and one over the lines, however many listeners there are. A listener that throws is taken
 * out, and its error is returned under its name.
 */
export function dispatch(document: Document, listeners: readonly Listener[], timings?: Timings): Map<string, unknown> {
  const failures = new Map<string, unknown>();
  const hooks = new Map<string, Hook[]>();
  const fail = (name: string, error: unknown) => {
    failures.set(name, error);
    for (const hook of [...hooks.values()].flat()) if (hook.name === name) hook.visit = ignore;
  };
  const call = (list: readonly Hook[], subject?: Node | Line) => {
    for (let index = 0; index < list.length; index++) {
      const hook = list[index] as Hook;
      try {
        hook.visit(subject);
      } catch (error) {
        fail(hook.name, error);
      }
    }
  };

  for (const { name, create } of listeners) {
    try {
      const visitors = (timings ? timed<void, Visitors>(create, name, timings)() : create()) as Record<
        string,
        Visit | undefined
      >;
      for (const event in visitors) {
        const visit = visitors[event];
        if (!visit) continue;
        const hook = { name, visit: timings ? timed(visit, name, timings) : visit };
        // Not with `appendTo`: V8 learns from the indexes that its lists live long, and they would keep each document.
        const others = hooks.get(event);
        if (others) others.push(hook);
        else hooks.set(event, [hook]);
      }
    } catch (error) {
      fail(name, error);
    }
  }

  const nodes = document.allNodes;
  for (let index = 0; index < nodes.length; index++) {
    const node = nodes[index] as Node;
    const list = hooks.get(node.type);
    if (list !== undefined) call(list, node);
  }
  const lineHooks = hooks.get('line');
  if (lineHooks) {
    const { lines } = document;
    for (let index = 0; index < lines.length; index++) call(lineHooks, lines[index]);
  }
  call(hooks.get('document') ?? []);
  return failures;
}
