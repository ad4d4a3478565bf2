// The tokens of rules.

import { excerpt } from '../errors.js';
import { ANONYMOUS, type Argument, type RuleText, ruleError } from './rule.js';

const SPACE = /(?:\s|(?:%|#|\/\/)[^\n]*)*/y;
export const NAME = /[\p{L}_][\p{L}\p{N}_]*/uy;
const NUMBER = /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const STRING = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/y;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

export class Scanner {
  at = 0;

  constructor(readonly source: RuleText) {}

  argument(expected: string): Argument {
    const at = this.skipSpace();
    const name = this.accept(NAME);
    if (name) return { variable: name === '_' ? ANONYMOUS + at : name, at };
    const number = this.accept(NUMBER);
    if (number) return { constant: number, at };
    const isQuote = /["']/.test(this.source.text[at] ?? '');
    const quoted = this.expect(STRING, isQuote ? 'a closing quote on this line' : expected);
    return {
      constant: quoted.slice(1, -1).replace(/\\(.)/g, (_, next) => ESCAPES[next] ?? next),
      at,
    };
  }

  /** Whether something comes next. It is not taken. */
  isAt(isThere: () => unknown): boolean {
    const start = this.at;
    const result = Boolean(isThere());
    this.at = start;
    return result;
  }

  isAtEnd(): boolean {
    return this.skipSpace() === this.source.text.length;
  }

  skipSpace(): number {
    SPACE.lastIndex = this.at;
    SPACE.test(this.source.text);
    this.at = SPACE.lastIndex;
    return this.at;
  }

  accept(token: RegExp): string | undefined {
    token.lastIndex = this.skipSpace();
    const text = token.exec(this.source.text)?.[0];
    this.at += text?.length ?? 0;
    return text;
  }

  expect(token: RegExp, expected: string): string {
    const text = this.accept(token);
    if (text !== undefined) return text;
    const found = this.source.text.slice(this.at).match(/^(\w+|.)/u);
    const message = `expected ${expected}, found ${found ? excerpt(found[0]) : 'the end'}`;
    throw ruleError(this.source, this.at, message);
  }
}
