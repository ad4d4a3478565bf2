// Compiles Cypher in one pass: names are resolved as they are read, so there is no syntax tree.

import { TrigonError } from '../errors.js';
import type { Datum } from '../query/expression/datum.js';
import { conjunctsOf, type Expression, elementsOf } from '../query/expression/expression.js';
import type { Extension, Stage, Statement } from '../query/statement.js';
import { ExpressionReader } from './expressions.js';
import { MOST_CLAUSES } from './limits.js';
import { EMPTY_MATCH, outerElementsOf, PatternReader } from './patterns.js';
import { isPlain, ProjectionReader, slotFor, stageFrom } from './projections.js';
import { Scope } from './scope.js';
import { Tokens } from './tokens.js';

const WRITING = ['CREATE', 'MERGE', 'SET', 'DELETE', 'DETACH DELETE', 'REMOVE', 'FOREACH', 'DROP'];
const REFUSED = new Map([
  ...WRITING.map((keyword) => [keyword, `writing (${keyword})`] as const),
  ['CALL', 'a procedure or subquery (CALL)'],
  ...['UNWIND', 'UNION', 'LOAD CSV', 'USE', 'USING'].map((keyword) => [keyword, keyword] as const),
]);

class Compiler {
  private readonly scope: Scope;
  private readonly patterns: PatternReader;
  private readonly projections: ProjectionReader;
  private arms = [EMPTY_MATCH];
  private readonly extensions: Extension[] = [];
  private readonly stages: Stage[] = [];
  /** Those of the next stage. */
  private conditions: Expression[] = [];

  constructor(
    private readonly tokens: Tokens,
    parameters: ReadonlyMap<string, Datum>,
  ) {
    this.scope = new Scope(tokens);
    this.patterns = new PatternReader(tokens, this.scope, () => expressions);
    const expressions = new ExpressionReader(tokens, this.scope, parameters, this.patterns);
    this.projections = new ProjectionReader(tokens, this.scope, expressions);
  }

  statement(): Statement {
    const { tokens } = this;
    let isMatching = true;
    for (let clauses = 1; !tokens.accept('RETURN'); clauses++) {
      const { at } = tokens;
      if (clauses === MOST_CLAUSES) throw tokens.pastLimit(MOST_CLAUSES, 'clauses');
      const keyword = tokens.acceptOneOf(['MATCH', 'OPTIONAL MATCH', 'WITH']);
      if (!keyword) throw this.unexpected('MATCH, OPTIONAL MATCH, WITH or RETURN');
      isMatching &&= keyword !== 'WITH';
      if (keyword === 'WITH') this.passOn();
      else if (!isMatching) throw tokens.refusal('a MATCH after a WITH', at);
      else if (keyword === 'MATCH') this.match();
      else this.optionalMatch();
    }
    const result = this.projections.read('RETURN');
    tokens.accept(';');
    if (tokens.peek().kind !== 'end') throw this.unexpected('the end of the statement');
    const stages = [...this.stages, stageFrom(tokens, result, this.conditions)];
    const { arms, extensions } = this;
    return {
      source: tokens.source,
      arms,
      extensions,
      stages,
      names: result.items.map(({ name }) => name),
    };
  }

  private unexpected(wanted: string): TrigonError {
    const { tokens } = this;
    const [, refused] = [...REFUSED].find(([keyword]) => tokens.isAt(keyword)) ?? [];
    return refused ? tokens.refusal(refused) : tokens.expected(wanted);
  }

  /** It is joined ahead of all optional parts, unless its pattern needs one. */
  private match(): void {
    const { patterns, scope } = this;
    const arms = patterns.clause();
    if (outerElementsOf(arms).some((element) => scope.nullable.has(element)))
      this.extend(arms, false);
    else this.arms = patterns.joined(this.arms, arms);
    this.conditions.push(...patterns.where());
  }

  private optionalMatch(): void {
    this.extend(this.patterns.withWhere(this.patterns.clause()), true);
  }

  private extend(arms: Extension['arms'], isOptional: boolean): void {
    this.extensions.push({ arms, isOptional });
    for (const element of arms.flatMap(elementsOf)) this.scope.nullable.add(element);
  }

  private passOn(): void {
    const projection = this.projections.read('WITH');
    const { items, where } = projection;
    if (isPlain(projection)) {
      this.conditions.push(...(where ? conjunctsOf(where.expression) : []));
      this.scope.meanings = new Map(items.map(({ name, expression }) => [name, expression]));
      return;
    }
    const stage = stageFrom(this.tokens, projection, this.conditions);
    this.stages.push(stage);
    this.conditions = where ? [{ kind: 'slot', index: stage.items.length - 1 }] : [];
    this.scope.meanings = new Map(
      items.map(({ name, expression }, at) => [name, slotFor(expression, at)]),
    );
  }
}

/** `name` is what errors call the text. */
export function compileCypher(
  text: string,
  parameters: ReadonlyMap<string, Datum>,
  name = 'statement',
): Statement {
  if (typeof text !== 'string')
    throw new TrigonError('BAD_ARGUMENT', 'a statement must be a string');
  return new Compiler(new Tokens({ text, name }), parameters).statement();
}
