// Reads expressions. Each method takes one level of precedence, from the loosest on.

import { closest, suggestion } from '../common/suggest.js';
import { type Datum, LABELS, TYPE } from '../query/expression/datum.js';
import {
  AGGREGATES,
  applied,
  constant,
  type Expression,
  type Operator,
  propertyOf,
  unitOf,
} from '../query/expression/expression.js';
import { checked } from './checked.js';
import { MOST_NESTING } from './limits.js';
import type { Scope } from './scope.js';
import type { Tokens } from './tokens.js';

const COMPARISONS = ['=', '<>', '!=', '<', '<=', '>', '>='] as const;
const PREDICATES = ['IN', 'STARTS WITH', 'ENDS WITH', 'CONTAINS'] as const;
const FUNCTIONS = ['abs', 'coalesce', 'duration', 'labels', 'type'] as const;
const LITERALS = new Map<string, Datum>([
  ['TRUE', true],
  ['FALSE', false],
  ['NULL', null],
]);

/** The conditions that are patterns. */
export interface Subqueries {
  isAtPattern(): boolean;
  pattern(): Expression;
  /** What follows `EXISTS {`. */
  exists(at: number): Expression;
}

export const hasLabel = (owner: Expression, label: string, at: number): Expression =>
  unitOf(owner) === 'edge'
    ? applied('=', propertyOf(owner, TYPE, at), constant(label))
    : applied('IN', constant(label), propertyOf(owner, LABELS, at));

export class ExpressionReader {
  private nesting = 0;
  /** Why an aggregate may not stand here. */
  private barsAggregates: string | undefined;

  constructor(
    private readonly tokens: Tokens,
    private readonly scope: Scope,
    private readonly parameters: ReadonlyMap<string, Datum>,
    private readonly subqueries: Subqueries,
  ) {}

  /** `barsAggregates` says where it stands, if that is no place for an aggregate. */
  read(barsAggregates: string | undefined): Expression {
    const outer = this.barsAggregates;
    this.barsAggregates = barsAggregates;
    const expression = this.nested(() => this.connected(['OR', 'XOR', 'AND']));
    this.barsAggregates = outer;
    return expression;
  }

  /** What follows `{`. */
  entries(): [name: string, value: Expression][] {
    return this.tokens.listUpTo('}', () => {
      const name = this.tokens.name('the name of a property');
      this.tokens.expect(':');
      return [name, this.read('in a map')];
    });
  }

  private inner(): Expression {
    return this.read(this.barsAggregates);
  }

  private nested(read: () => Expression): Expression {
    if (++this.nesting > MOST_NESTING)
      throw this.tokens.pastLimit(MOST_NESTING, 'levels of nesting');
    const expression = read();
    this.nesting--;
    return expression;
  }

  private apply(at: number, operator: Operator, operands: Expression[]): Expression {
    return checked(this.tokens, { kind: 'apply', operator, operands, at });
  }

  private connected([operator, ...tighter]: ('OR' | 'XOR' | 'AND')[]): Expression {
    if (!operator) return this.negation();
    const operands = [this.connected(tighter)];
    const { at } = this.tokens;
    while (this.tokens.accept(operator)) operands.push(this.connected(tighter));
    return operands.length > 1 ? this.apply(at, operator, operands) : operands[0];
  }

  private negation(): Expression {
    const { at } = this.tokens;
    if (!this.tokens.accept('NOT')) return this.comparison();
    return this.apply(at, 'NOT', [this.nested(() => this.negation())]);
  }

  /** `a < b < c` asks for both. */
  private comparison(): Expression {
    const { tokens } = this;
    const links: Expression[] = [];
    let left = this.predicate();
    for (;;) {
      const { at } = tokens;
      const operator = tokens.acceptOneOf(COMPARISONS);
      if (!operator) return links.length > 1 ? this.apply(at, 'AND', links) : (links[0] ?? left);
      const right = this.predicate();
      links.push(this.apply(at, operator === '!=' ? '<>' : operator, [left, right]));
      left = right;
    }
  }

  private predicate(): Expression {
    const { tokens } = this;
    let subject = this.arithmetic();
    for (;;) {
      const { at } = tokens;
      if (tokens.isAt('=~')) throw tokens.refusal('a regular expression');
      const operator = tokens.acceptOneOf([...PREDICATES, 'IS NULL', 'IS NOT NULL']);
      if (!operator) return subject;
      if (operator === 'IS NOT NULL')
        subject = this.apply(at, 'NOT', [this.apply(at, 'IS NULL', [subject])]);
      else
        subject = this.apply(
          at,
          operator,
          operator === 'IS NULL' ? [subject] : [subject, this.arithmetic()],
        );
    }
  }

  private arithmetic(levels: Operator[][] = [['+', '-'], ['*', '/', '%'], ['^']]): Expression {
    const [operators, ...tighter] = levels;
    if (!operators) return this.signed();
    let left = this.arithmetic(tighter);
    for (;;) {
      const { at } = this.tokens;
      const operator = this.tokens.acceptOneOf(operators);
      if (!operator) return left;
      left = this.apply(at, operator, [left, this.arithmetic(tighter)]);
    }
  }

  private signed(): Expression {
    const { at } = this.tokens;
    const sign = this.tokens.acceptOneOf(['-', '+']);
    if (!sign) return this.lookUp();
    const operand = this.nested(() => this.signed());
    return sign === '+' ? operand : this.apply(at, 'negate', [operand]);
  }

  private lookUp(): Expression {
    const { tokens } = this;
    let owner = this.atom();
    while (tokens.accept('.')) {
      const { at } = tokens;
      owner = checked(tokens, propertyOf(owner, tokens.name('the name of a property'), at));
    }
    if (tokens.isAt('[')) throw tokens.refusal('an index or a slice');
    if (tokens.isAt('{')) throw tokens.refusal('a map projection');
    const labels: Expression[] = [];
    while (tokens.accept(':')) {
      const { at } = tokens;
      labels.push(hasLabel(owner, tokens.name('a label'), at));
    }
    return labels.length > 1
      ? this.apply(tokens.at, 'AND', labels)
      : checked(tokens, labels[0] ?? owner);
  }

  private atom(): Expression {
    const { tokens, subqueries } = this;
    const { kind, text, at } = tokens.peek();
    if (kind === 'text') return constant(tokens.take().text);
    if (kind === 'number') return this.number();
    if (tokens.accept('$')) return this.parameter(at);
    if (tokens.accept('[')) return this.list(at);
    if (tokens.isAt('{')) throw tokens.refusal('a map');
    if (subqueries.isAtPattern()) return subqueries.pattern();
    if (tokens.accept('(')) {
      const inner = this.inner();
      tokens.expect(')');
      return inner;
    }
    if (tokens.accept('CASE')) return this.choice(at);
    if (tokens.accept('EXISTS {')) return subqueries.exists(at);
    if (tokens.isAt('COUNT {') || tokens.isAt('COLLECT {'))
      throw tokens.refusal(`${text.toUpperCase()} { }`);
    if (!tokens.isAtName()) throw tokens.expected('an expression');
    let last = 0;
    while (tokens.isAt('.', last + 1)) last += 2;
    if (tokens.isAt('(', last + 1)) return this.call(last);
    const literal = kind === 'word' ? LITERALS.get(text.toUpperCase()) : undefined;
    tokens.take();
    return literal === undefined ? this.scope.read(text, at) : constant(literal);
  }

  private number(): Expression {
    const { text, at } = this.tokens.take();
    if (/^(\d+|0[xo].*)$/i.test(text)) return constant(BigInt(text));
    if (!Number.isFinite(Number(text))) throw this.tokens.error(`${text} is too large`, at);
    return constant(Number(text));
  }

  private parameter(at: number): Expression {
    const { tokens, parameters } = this;
    const name = tokens.peek().kind === 'number' ? tokens.take().text : tokens.name('a name');
    const datum = parameters.get(name);
    if (datum !== undefined) return constant(datum);
    throw tokens.error(
      `the parameter ${name} is not given${suggestion(name, parameters.keys())}`,
      at,
    );
  }

  private list(at: number): Expression {
    const { tokens } = this;
    const isFresh = !this.scope.meanings.has(tokens.peek().text);
    if (tokens.isAtName() && (tokens.isAt('IN', 1) || (isFresh && tokens.isAt('= (', 1))))
      throw tokens.refusal('a comprehension', at);
    if (this.subqueries.isAtPattern()) throw tokens.refusal('a comprehension', at);
    return this.apply(
      at,
      'list',
      tokens.listUpTo(']', () => this.inner()),
    );
  }

  private choice(at: number): Expression {
    const { tokens } = this;
    const subject = tokens.isAt('WHEN') ? undefined : this.inner();
    const cases: Expression[][] = [];
    do {
      tokens.expect('WHEN');
      const when = this.inner();
      tokens.expect('THEN');
      cases.push([subject ? this.apply(at, '=', [subject, when]) : when, this.inner()]);
    } while (tokens.isAt('WHEN'));
    const otherwise = tokens.accept('ELSE') ? this.inner() : constant(null);
    tokens.expect('END', 'WHEN, ELSE or END');
    return cases.reduceRight((rest, own) => this.apply(at, 'if', [...own, rest]), otherwise);
  }

  /** `last` is how far ahead the function's name ends. */
  private call(last: number): Expression {
    const { tokens } = this;
    const { at } = tokens;
    const written = Array.from({ length: last + 1 }, () => tokens.take().text).join('');
    tokens.expect('(');
    const aggregate = AGGREGATES.find((name) => name === written.toLowerCase());
    if (aggregate) return this.aggregate(aggregate, at);
    const name = FUNCTIONS.find((each) => each === written.toLowerCase());
    if (!name) {
      const known = [...AGGREGATES, ...FUNCTIONS];
      const meant = closest(written, known);
      const advice = meant ? `; did you mean ${meant}?` : `, which has ${known.join(', ')}`;
      throw tokens.refusal(`the function ${written}`, at, advice);
    }
    const operands = tokens.listUpTo(')', () =>
      name === 'duration' && tokens.accept('{') ? this.map(at) : this.inner(),
    );
    if (operands.length === 0 || (operands.length > 1 && name !== 'coalesce'))
      throw tokens.error(`${name} takes one argument${name === 'coalesce' ? ' or more' : ''}`, at);
    if (name !== 'labels' && name !== 'type') return this.apply(at, name, operands);
    const [owner] = operands;
    if (unitOf(owner) === (name === 'type' ? 'vertex' : 'edge'))
      throw tokens.error('nodes have labels, and relationships a type', at);
    return checked(tokens, propertyOf(owner, name === 'type' ? TYPE : LABELS, at));
  }

  private map(at: number): Expression {
    return this.apply(
      at,
      'map',
      this.entries().flatMap(([name, value]) => [constant(name), value]),
    );
  }

  private aggregate(name: (typeof AGGREGATES)[number], at: number): Expression {
    const { tokens, barsAggregates } = this;
    if (barsAggregates) throw tokens.error(`${name} cannot stand ${barsAggregates}`, at);
    const isDistinct = tokens.accept('DISTINCT');
    const isOfAll = name === 'count' && !isDistinct && tokens.accept('*');
    const operands = isOfAll ? [] : [this.read('within another aggregate')];
    tokens.expect(')');
    return checked(tokens, { kind: 'aggregate', name, isDistinct, operands, at });
  }
}
