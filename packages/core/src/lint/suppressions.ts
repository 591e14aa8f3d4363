import { lastAtOrBefore } from '../document/source.ts';
import { appendTo } from '../util/multimap.ts';
import type { Directive } from './directives.ts';

/** Which directive holds each name off. `null` means that it was enabled again under a blanket `disable`. */
interface State {
  all?: Directive;
  named: ReadonlyMap<string, Directive | null>;
}

function advance(state: State, directive: Directive): State {
  const cause = directive.action.startsWith('disable') ? directive : undefined;
  if (!directive.names) return { all: cause, named: new Map() };
  const named = new Map(state.named);
  for (const name of directive.names) named.set(name, cause ?? null);
  return { all: state.all, named };
}

/** Tells which rules the comments of one file have switched off on which line. */
export class Suppressions {
  readonly #spans: { fromLine: number; state: State }[] = [];
  readonly #singleLines = new Map<number, Directive[]>();

  constructor(readonly directives: readonly Directive[]) {
    let state: State = { named: new Map() };
    let captured: State | undefined;
    for (const directive of directives) {
      if (directive.action !== 'disable-file' && directive.action !== 'enable-file') continue;
      if (!directive.implied) captured ??= state;
      state = advance(state, directive);
    }
    // A `restore` with no `capture` goes back to the config, before any comment.
    captured ??= state;
    this.#spans.push({ fromLine: 0, state });
    for (const directive of directives) {
      const { action, line, endLine } = directive;
      if (action === 'capture') captured = state;
      else if (action === 'disable-line') appendTo(this.#singleLines, line, directive);
      else if (action === 'disable-next-line') appendTo(this.#singleLines, endLine + 1, directive);
      else if (action === 'restore' || action === 'disable' || action === 'enable') {
        state = action === 'restore' ? captured : advance(state, directive);
        this.#spans.push({ fromLine: line, state });
      }
    }
  }

  /** The directive that holds a rule or formatter off on a line. */
  blocker(name: string, line: number): Directive | undefined {
    if (this.directives.length === 0) return undefined;
    const single = this.#singleLines.get(line)?.find((directive) => directive.names?.includes(name) ?? true);
    if (single) return single;
    const state = this.#spans[lastAtOrBefore(this.#spans, line, (span) => span.fromLine)]?.state as State;
    const named = state.named.get(name);
    return named === undefined ? state.all : (named ?? undefined);
  }

  /** Like `blocker`, and notes on the directive that it was of use. */
  silences(name: string, line: number): boolean {
    const directive = this.blocker(name, line);
    if (directive && !directive.used.includes(name)) directive.used.push(name);
    return directive !== undefined;
  }
}
