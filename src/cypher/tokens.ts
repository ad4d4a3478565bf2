// A statement as tokens, and the errors that point at one.

import { grouped } from '../common/wording.js';
import { excerpt, TrigonError } from '../errors.js';
import { type RuleText, ruleError } from '../query/rule.js';
import { MOST_CHARACTERS } from './limits.js';

export interface Token {
  /** A `name` stood in backticks, and so is no keyword. */
  kind: 'word' | 'name' | 'text' | 'number' | 'symbol' | 'end';
  /** Without quotes and escapes. */
  text: string;
  at: number;
  end: number;
}

const SPACE = /(?:\s+|\/\/[^\r\n]*|\/\*[\s\S]*?\*\/)/y;
const ASCII_WORD = /[A-Za-z_]\w*/y;
const WORD = /[\p{L}_][\p{L}\p{N}\p{M}_]*/uy;
const NUMBER = /0x[\da-f]+|0o[0-7]+|(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?/iy;
const SYMBOL = /<>|<=|>=|!=|=~|\.\.|[^'"`]/uy;
const QUOTED: Record<string, RegExp> = {
  "'": /'(?:[^'\\]|\\[\s\S])*'/y,
  '"': /"(?:[^"\\]|\\[\s\S])*"/y,
  '`': /`(?:[^`]|``)*`/y,
};
const ESCAPES = new Map(
  Object.entries({ b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', "'": "'", '"': '"', '\\': '\\' }),
);

function unescaped(source: RuleText, quoted: string, at: number): string {
  const escapes = /\\(?:u([\da-fA-F]{4})|U(00(?:0[\da-fA-F]|10)[\da-fA-F]{4})|([\s\S]))/g;
  const text = quoted.slice(1, -1).replace(escapes, (whole, short, long, letter, offset) => {
    if (letter === undefined) return String.fromCodePoint(Number.parseInt(short ?? long, 16));
    const character = ESCAPES.get(letter.toLowerCase());
    if (character) return character;
    throw ruleError(source, at + 1 + offset, `${whole} is no escape; write a backslash as \\\\`);
  });
  return text.toWellFormed();
}

function tokensOf(source: RuleText): Token[] {
  const { text } = source;
  const word = /[\u0080-\uffff]/.test(text) ? WORD : ASCII_WORD;
  const tokens: Token[] = [];
  let at = 0;
  const take = (shape: RegExp): string | undefined => {
    shape.lastIndex = at;
    const found = shape.exec(text)?.[0];
    at += found?.length ?? 0;
    return found;
  };
  const next = (start: number): [Token['kind'], string] => {
    if (text.startsWith('/*', start)) throw ruleError(source, start, 'this comment has no end');
    if (Object.hasOwn(QUOTED, text[start])) {
      const quoted = take(QUOTED[text[start]]);
      if (!quoted) throw ruleError(source, start, 'this quote is not closed');
      if (quoted[0] === '`') return ['name', quoted.slice(1, -1).replaceAll('``', '`')];
      return ['text', unescaped(source, quoted, start)];
    }
    const number = take(NUMBER);
    if (number && (take(word) || /^0\d/.test(number)))
      throw ruleError(source, start, `${excerpt(text.slice(start, at))} is no number`);
    if (number) return ['number', number];
    const name = take(word);
    return name ? ['word', name] : ['symbol', take(SYMBOL) as string];
  };
  for (;;) {
    while (take(SPACE));
    const start = at;
    if (at === text.length) return [...tokens, { kind: 'end', text: '', at, end: at }];
    const [kind, own] = next(start);
    tokens.push({ kind, text: own, at: start, end: at });
  }
}

export class Tokens {
  private readonly all: Token[];
  private index = 0;

  constructor(readonly source: RuleText) {
    if (source.text.length > MOST_CHARACTERS) {
      const message = `a statement may have at most ${grouped(MOST_CHARACTERS)} characters; pass long lists as parameters`;
      throw new TrigonError('LIMIT', message, { file: source.name });
    }
    this.all = tokensOf(source);
  }

  /** Where the next token starts. */
  get at(): number {
    return this.peek().at;
  }

  peek(ahead = 0): Token {
    return this.all[Math.min(this.index + ahead, this.all.length - 1)];
  }

  take(): Token {
    const token = this.peek();
    if (token.kind !== 'end') this.index++;
    return token;
  }

  /** What has been taken from a place on, as it was written. */
  textFrom(at: number): string {
    return this.source.text.slice(at, this.all[this.index - 1].end);
  }

  /** Whether some symbols or keywords come next, given with spaces between them. */
  isAt(sequence: string, ahead = 0): boolean {
    return sequence.split(' ').every((wanted, place) => {
      const { kind, text } = this.peek(ahead + place);
      return (kind === 'symbol' || kind === 'word') && text.toUpperCase() === wanted;
    });
  }

  isAtName(ahead = 0): boolean {
    return this.peek(ahead).kind === 'word' || this.peek(ahead).kind === 'name';
  }

  accept(sequence: string): boolean {
    if (!this.isAt(sequence)) return false;
    this.index += sequence.split(' ').length;
    return true;
  }

  acceptOneOf<Sequence extends string>(sequences: readonly Sequence[]): Sequence | undefined {
    return sequences.find((sequence) => this.accept(sequence));
  }

  expect(sequence: string, what = /^\w/.test(sequence) ? sequence : `"${sequence}"`): void {
    if (!this.accept(sequence)) throw this.expected(what);
  }

  name(what: string): string {
    if (!this.isAtName()) throw this.expected(what);
    return this.take().text;
  }

  /** One item or more, with commas between them. */
  list<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.accept(',')) items.push(item());
    return items;
  }

  /** Any number of items, and then a closing bracket. */
  listUpTo<Item>(bracket: string, item: () => Item): Item[] {
    const items = this.isAt(bracket) ? [] : this.list(item);
    this.expect(bracket, `"," or "${bracket}"`);
    return items;
  }

  error(message: string, at = this.at): TrigonError {
    return ruleError(this.source, at, message);
  }

  expected(what: string): TrigonError {
    const { kind, at, end } = this.peek();
    const found = kind === 'end' ? 'the end' : excerpt(this.source.text.slice(at, end));
    return this.error(`expected ${what}, found ${found}`);
  }

  /** For what is Cypher, but not Trigon's. */
  refusal(what: string, at = this.at, advice = ''): TrigonError {
    return this.error(`${what} is outside Trigon's subset of Cypher${advice}`, at);
  }

  pastLimit(most: number, what: string, at = this.at): TrigonError {
    return ruleError(
      this.source,
      at,
      `a statement may have at most ${grouped(most)} ${what}`,
      'LIMIT',
    );
  }
}
