import { type Answer, hasSecret, isSuccess, type Question, type Response } from '@kblint/web';
import { buildId, digest } from '../cache/fingerprints.ts';
import { Store } from '../cache/store.ts';

const DAY_MS = 24 * 60 * 60 * 1000;

interface Entry extends Pick<Response, 'status' | 'movedTo'> {
  time: number;
  /** Those that the page was found to have. */
  fragments: string[];
}

/** Only hashes of addresses are stored, since an address may hold a password. */
const keyOf = ({ url, allowPrivate = false }: Question) => digest(`${allowPrivate} ${url}`);

/** The good answers of the last day. */
export class AnswerCache {
  readonly #store: Store;

  constructor(cwd: string) {
    this.#store = new Store(cwd, buildId(), 'addresses');
  }

  #fresh(key: string): Entry | undefined {
    const entry: Entry | null = JSON.parse(this.#store.get(key) ?? 'null');
    const age = Date.now() - (entry?.time ?? 0);
    return entry && age >= 0 && age < DAY_MS ? entry : undefined;
  }

  get(question: Question): Answer | undefined {
    const entry = this.#fresh(keyOf(question));
    if (!entry || question.fragments?.some((each) => !entry.fragments.includes(digest(each)))) return undefined;
    return { status: entry.status, movedTo: entry.movedTo };
  }

  set(question: Question, answer: Answer): void {
    if (!isSuccess(answer) || hasSecret(answer.movedTo ?? '')) return;
    const { status, movedTo, missing = [] } = answer;
    const fragments = (question.fragments ?? []).filter((each) => !missing.includes(each)).map(digest);
    this.#store.set(keyOf(question), JSON.stringify({ time: Date.now(), status, movedTo, fragments } satisfies Entry));
  }

  /** Throws what the file system throws. */
  save(): void {
    this.#store.save((key) => this.#fresh(key) !== undefined);
  }
}
