import { TrigonError } from '../errors.js';
import { Arithmetic } from './arithmetic.js';
import type { Operator } from './expression/expression.js';
import type { Argument, Comparison, Literal, Program, Rule } from './rule.js';
import { NAME, Scanner } from './scanner.js';

const OPERATOR = /<=|>=|!=|<>|==|[<>=]/y;

class RuleParser {
  private readonly arithmetic: Arithmetic;
  private readonly rule: Omit<Rule, 'head'> = { atoms: [], negated: [], comparisons: [] };

  constructor(private readonly scanner: Scanner) {
    this.arithmetic = new Arithmetic(scanner);
  }

  read(): Rule {
    const { scanner, rule } = this;
    const head = this.literal(() => this.aggregate() ?? this.argument());
    scanner.expect(/:-|<-/y, '":-"');
    do {
      if (scanner.accept(/!(?!=)/y)) rule.negated.push(this.literal());
      else if (this.isAtLiteral()) rule.atoms.push(this.literal());
      else this.comparison();
    } while (scanner.accept(/,/y));
    if (!scanner.isAtEnd()) scanner.expect(/\./y, '"," or "."');
    return { head, ...rule };
  }

  private argument(): Argument {
    return this.scanner.argument('a variable or a constant');
  }

  private aggregate(): Argument | undefined {
    const at = this.scanner.skipSpace();
    const aggregate = this.arithmetic.aggregate();
    if (!aggregate) return undefined;
    this.rule.aggregates = [...(this.rule.aggregates ?? []), aggregate];
    return { variable: aggregate.text, at };
  }

  private literal(argument = (): Argument => this.argument()): Literal {
    const { scanner } = this;
    const at = scanner.skipSpace();
    const relation = scanner.expect(NAME, 'the name of a relation');
    scanner.expect(/\(/y, '"("');
    const args: Argument[] = [];
    if (scanner.accept(/\)/y)) return { relation, args, at };
    do args.push(argument());
    while (scanner.accept(/,/y));
    scanner.expect(/\)/y, '"," or ")"');
    return { relation, args, at };
  }

  private comparison(): void {
    const { scanner, arithmetic, rule } = this;
    const start = scanner.skipSpace();
    const first = arithmetic.side('an atom or a comparison');
    const at = scanner.skipSpace();
    const written = scanner.expect(OPERATOR, '"(" or a comparison operator');
    const second = arithmetic.side('a variable or a constant');
    const operator = ({ '!=': '<>', '==': '=' }[written] ?? written) as Operator;
    const test = arithmetic.calculation(start, {
      kind: 'apply',
      operator,
      operands: [first.expression, second.expression],
      at,
    });
    if (!first.argument || !second.argument) {
      rule.tests = [...(rule.tests ?? []), test];
      return;
    }
    const [left, right] =
      operator[0] === '>' ? [second.argument, first.argument] : [first.argument, second.argument];
    const plain = operator === '<>' ? '!=' : operator.replace('>', '<');
    rule.comparisons.push({ left, operator: plain as Comparison['operator'], right });
  }

  /** A relation may have the name of a function, and then has nothing but the next part of the body after it. */
  private isAtLiteral(): boolean {
    const { scanner } = this;
    if (!this.arithmetic.isAtFunction)
      return scanner.isAt(() => scanner.accept(NAME) && scanner.accept(/\(/y));
    return scanner.isAt(() => {
      try {
        this.literal();
      } catch {
        return false;
      }
      return scanner.isAtEnd() || scanner.accept(/[,.]/y);
    });
  }
}

export function parseRules(text: string, name = 'rules'): Program {
  if (typeof text !== 'string') throw new TrigonError('BAD_ARGUMENT', 'rules must be a string');
  const scanner = new Scanner({ text, name });
  const rules: Rule[] = [];
  do rules.push(new RuleParser(scanner).read());
  while (!scanner.isAtEnd());
  return { source: scanner.source, rules };
}
