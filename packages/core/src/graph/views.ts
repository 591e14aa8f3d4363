import { appendTo, remember } from '../util/multimap.ts';

const MANY = Symbol('several files');

/** The content that some work has read: none, that of one file, or that of several. */
type Basis = undefined | string | typeof MANY;

interface Memo {
  value: unknown;
  basis: Basis;
  isProvisional: boolean;
}

/**
 * A workspace's views, each with the content that it was computed from. An edit of one file spares the views that
 * only looked at names, such as an index of them, and those about one other file.
 */
export class Views {
  readonly #memos = new Map<unknown, Map<string, Memo>>();
  readonly #byBasis = new Map<Basis, [memos: Map<string, Memo>, key: string][]>();
  /** Of the view that is being computed. */
  #basis: Basis;
  /** How often content was read, directly or through a view. */
  reads = 0;
  /** How often facts were asked for that are not loaded, directly or through a view. */
  misses = 0;
  readonly #provisional: [memos: Map<string, Memo>, key: string][] = [];

  /** Notes that the work in hand depends on a file's content or, without a path, on that of any file. */
  noteRead(path: string | typeof MANY = MANY): void {
    this.reads++;
    this.#basis = this.#basis === undefined || this.#basis === path ? path : MANY;
  }

  get<Value>(kind: unknown, key: string, compute: () => Value): Value {
    const memos = remember(this.#memos, kind, () => new Map());
    const memo = memos.get(key) ?? this.#compute(memos, key, compute);
    if (memo.basis !== undefined) this.noteRead(memo.basis);
    if (memo.isProvisional) this.misses++;
    return memo.value as Value;
  }

  #compute(memos: Map<string, Memo>, key: string, compute: () => unknown): Memo {
    const outer = this.#basis;
    const { misses } = this;
    this.#basis = undefined;
    try {
      const value = compute();
      const memo: Memo = { value, basis: this.#basis, isProvisional: this.misses > misses };
      memos.set(key, memo);
      if (memo.isProvisional) this.#provisional.push([memos, key]);
      if (memo.basis !== undefined) appendTo(this.#byBasis, memo.basis, [memos, key]);
      return memo;
    } finally {
      this.#basis = outer;
    }
  }

  /** Forgets the views that may have read a file's content. */
  forget(path: string): void {
    for (const basis of [path, MANY] as const) {
      for (const [memos, key] of this.#byBasis.get(basis) ?? []) memos.delete(key);
      this.#byBasis.delete(basis);
    }
  }

  /** Forgets the views that had to do without some facts. */
  forgetProvisional(): void {
    for (const [memos, key] of this.#provisional.splice(0)) memos.delete(key);
  }

  clear(): void {
    this.#provisional.length = 0;
    this.#memos.clear();
    this.#byBasis.clear();
  }
}
