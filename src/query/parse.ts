import { excerpt, TrigonError } from '../errors.js';
import {
  ANONYMOUS,
  type Argument,
  type Comparison,
  type Literal,
  type Program,
  type Rule,
  type RuleText,
  ruleError,
} from './rule.js';

const SPACE = /(?:\s|(?:%|#|\/\/)[^\n]*)*/y;
const NAME = /[\p{L}_][\p{L}\p{N}_]*/uy;
const NUMBER = /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const STRING = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/y;
const OPERATOR = /<=|>=|!=|<>|==|[<>=]/y;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

class Parser {
  private at = 0;

  constructor(private readonly source: RuleText) {}

  program(): Program {
    const rules = [this.rule()];
    while (!this.isAtEnd()) rules.push(this.rule());
    return { source: this.source, rules };
  }

  private rule(): Rule {
    const rule: Rule = { head: this.literal(), atoms: [], negated: [], comparisons: [] };
    this.expect(/:-|<-/y, '":-"');
    do {
      if (this.accept(/!(?!=)/y)) rule.negated.push(this.literal());
      else if (this.isAtLiteral()) rule.atoms.push(this.literal());
      else rule.comparisons.push(this.comparison());
    } while (this.accept(/,/y));
    if (!this.isAtEnd()) this.expect(/\./y, '"," or "."');
    return rule;
  }

  private literal(): Literal {
    const at = this.skipSpace();
    const relation = this.expect(NAME, 'the name of a relation');
    this.expect(/\(/y, '"("');
    const args: Argument[] = [];
    if (this.accept(/\)/y)) return { relation, args, at };
    do args.push(this.argument('a variable or a constant'));
    while (this.accept(/,/y));
    this.expect(/\)/y, '"," or ")"');
    return { relation, args, at };
  }

  private comparison(): Comparison {
    const left = this.argument('an atom or a comparison');
    const written = this.expect(OPERATOR, '"(" or a comparison operator');
    const right = this.argument('a variable or a constant');
    if (written === '>') return { left: right, operator: '<', right: left };
    if (written === '>=') return { left: right, operator: '<=', right: left };
    const operator = { '<>': '!=', '==': '=' }[written] ?? written;
    return { left, operator: operator as Comparison['operator'], right };
  }

  private argument(expected: string): Argument {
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

  private isAtLiteral(): boolean {
    const start = this.at;
    const result = this.accept(NAME) !== undefined && this.accept(/\(/y) !== undefined;
    this.at = start;
    return result;
  }

  private isAtEnd(): boolean {
    return this.skipSpace() === this.source.text.length;
  }

  private skipSpace(): number {
    SPACE.lastIndex = this.at;
    SPACE.test(this.source.text);
    this.at = SPACE.lastIndex;
    return this.at;
  }

  private accept(token: RegExp): string | undefined {
    token.lastIndex = this.skipSpace();
    const text = token.exec(this.source.text)?.[0];
    this.at += text?.length ?? 0;
    return text;
  }

  private expect(token: RegExp, expected: string): string {
    const text = this.accept(token);
    if (text !== undefined) return text;
    const found = this.source.text.slice(this.at).match(/^(\w+|.)/u);
    const message = `expected ${expected}, found ${found ? excerpt(found[0]) : 'the end'}`;
    throw ruleError(this.source, this.at, message);
  }
}

export function parseRules(text: string, name = 'rules'): Program {
  if (typeof text !== 'string') throw new TrigonError('BAD_ARGUMENT', 'rules must be a string');
  return new Parser({ text, name }).program();
}
