import { displayWidth, UserError } from '@kblint/core';

/** A selector or expression that cannot be read. The message shows it, with a caret under the fault. */
export class SyntaxFault extends UserError {
  constructor(
    subject: string,
    source: string,
    readonly offset: number,
    problem: string,
  ) {
    const shown = source.replace(/[^ -~\xa0-\u2027\u202f-\u2065\u206a-\uffff]/g, ' ');
    super(
      `Cannot read the ${subject}: ${problem}.\n  ${shown}\n  ${' '.repeat(displayWidth(shown.slice(0, offset)))}^`,
    );
  }
}

/** A cursor over a line that the user wrote. */
export class Scanner {
  at = 0;

  constructor(
    private readonly subject: string,
    readonly source: string,
  ) {}

  get done(): boolean {
    return this.at >= this.source.length;
  }

  /** Moves past a sticky pattern, if it comes next. */
  match(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.source) ?? undefined;
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  /** Moves past some text, if it comes next. */
  take(text: string): boolean {
    const found = this.source.startsWith(text, this.at);
    if (found) this.at += text.length;
    return found;
  }

  /** Moves to the next of these characters, or to the end, and returns what it passed. */
  takeUntil(characters: string): string {
    const start = this.at;
    while (!this.done && !characters.includes(this.source.charAt(this.at))) this.at++;
    return this.source.slice(start, this.at);
  }

  skipSpace(): this {
    this.match(/\s*/y);
    return this;
  }

  expect(text: string): void {
    if (!this.skipSpace().take(text)) this.fail(`expected "${text}"`);
  }

  fail(problem: string, at = this.at): never {
    throw new SyntaxFault(this.subject, this.source, at, problem);
  }
}
