// Rules with arithmetic or aggregates. The body is an ordinary query, and gets the lines and the
// sink of a statement whose vertices are the dictionary's values.

import type { Batches } from '../../engine/execute.js';
import type { RuleSet } from '../../engine/rule-set.js';
import type { JoinPlan } from '../../plan/plan.js';
import { Checks } from '../../plan/rows/schedule.js';
import { endWithSink } from '../../plan/rows/sink.js';
import { planOpenSteps, withLines } from '../../plan/rows/steps.js';
import { CELL, cellAsDatum } from '../../query/arithmetic.js';
import { type Datum, Entity, textOf } from '../../query/expression/datum.js';
import {
  type Aggregate,
  type Element,
  type Expression,
  elementsIn,
  replaced,
} from '../../query/expression/expression.js';
import type { Query } from '../../query/query.js';
import {
  type Argument,
  calculationsIn,
  describeArgument,
  keysOf,
  type Rule,
} from '../../query/rule.js';
import { readBy, type Stage } from '../../query/statement.js';
import type { Database } from '../../relation/database.js';
import { Dictionary } from '../../relation/dictionary.js';
import { columnOfTokens } from '../../relation/rows/columns.js';
import { Packer } from '../../relation/rows/packer.js';
import { vertexTable } from '../../relation/rows/property-graph.js';
import { type Segment, tableFromCells } from '../../relation/table.js';
import { tokensOfEach } from '../../relation/table-builder.js';
import { TokenMap } from '../../relation/token-map.js';
import { Arena } from '../../runtime/arena.js';
import type { Jobs } from '../../runtime/job.js';
import { perform } from '../../runtime/perform.js';
import { fillWith, forEachIndex } from '../../runtime/slices.js';
import { explained } from './errors.js';
import { type Counted, type Gathered, keeperFor } from './groups.js';
import { type JoinContext, matchesOf } from './matching.js';
import type { StatementOptions } from './session.js';
import { throughStages } from './stages.js';

/** Makes a stage without conditions of the head's keys and aggregates. */
type Staging = (keys: Element[], aggregates: Aggregate[]) => Pick<Stage, 'grouping' | 'items'>;

const slots = (count: number): Expression[] =>
  Array.from({ length: count }, (_, index) => ({ kind: 'slot', index }));

/** Its rows have the aggregates, and then the keys. Without aggregates, a row may repeat. */
export const stageOf: Staging = (keys, aggregates) =>
  aggregates.length > 0
    ? { grouping: { keys, aggregates }, items: slots(aggregates.length + keys.length) }
    : { items: keys };

const stageOfCount: Staging = () =>
  stageOf([], [{ kind: 'aggregate', name: 'count', isDistinct: false, operands: [] }]);

/** What the join has to tell apart. An aggregate is over the distinct bindings of all variables. */
function argumentsFor(rule: Rule): Argument[] {
  const own = rule.aggregates
    ? rule.atoms.flatMap(({ args }) => args.filter((each) => 'variable' in each))
    : [];
  const read = calculationsIn(rule).flatMap(({ variables }) =>
    variables.filter((each) => 'variable' in each),
  );
  return [
    ...new Map([...keysOf(rule), ...read, ...own].map((each) => [nameOf(each), each])).values(),
  ];
}

const nameOf = (argument: Argument): string =>
  'variable' in argument ? argument.variable : describeArgument(argument);

function packerFor({ space, dictionary }: Database, arena: Arena): Packer {
  const cells = space.heap.cells(dictionary.tokens, dictionary.size);
  const columns = new Map([
    [CELL, columnOfTokens({ words: dictionary.words, cells }, cellAsDatum)],
  ]);
  return new Packer(arena, { vertex: vertexTable(dictionary, cells, { names: [CELL], columns }) });
}

/** The join of one rule. Close it when done. */
export class RuleJoin implements JoinContext {
  readonly database: Database;
  readonly packer: Packer;
  /** No rule sorts its answers. */
  readonly last = 0;
  /** Missing if the body plainly has no binding. */
  plan: JoinPlan | undefined;
  private readonly arena: Arena;

  static async open(
    ruleSet: RuleSet,
    rule: Rule,
    staging: Staging,
    options: StatementOptions,
  ): Promise<RuleJoin> {
    const args = argumentsFor(rule);
    const query = await ruleSet.bodyOf(rule, args);
    const elements = (query?.variables ?? args.map(nameOf)).map(
      (name): Element => ({ kind: 'element', name, unit: 'vertex' }),
    );
    // Equal variables have become one.
    const elementOf = (name: string): Element => {
      const place = args.findIndex((argument) => nameOf(argument) === name);
      return elements[query?.head[place] ?? place];
    };
    const own = (expression: Expression): Expression =>
      replaced(expression, (part) => (part.kind === 'element' ? elementOf(part.name) : undefined));
    const aggregates = (rule.aggregates ?? []).map(
      ({ expression }) => own(expression) as Aggregate,
    );
    const conditions = (rule.tests ?? []).map(({ expression }) => own(expression));
    const stage = {
      conditions,
      order: [],
      skip: 0,
      limit: Infinity,
      ...staging(keysOf(rule).map(nameOf).map(elementOf), aggregates),
    };
    const join = new RuleJoin(ruleSet, stage, options);
    try {
      if (query)
        join.plan = await perform(join.database.space, join.planFor(query, elements), options);
      return join;
    } catch (error) {
      join.close();
      throw error;
    }
  }

  private constructor(
    private readonly ruleSet: RuleSet,
    readonly stage: Stage,
    private readonly options: StatementOptions,
  ) {
    this.database = ruleSet.database;
    this.arena = new Arena(this.database.space.heap);
    this.packer = packerFor(this.database, this.arena);
  }

  close(): void {
    this.arena.free();
  }

  /** It closes the join at their end. */
  async *rows(): AsyncGenerator<Counted[], void> {
    const { database, stage, options } = this;
    const setting = {
      ...options,
      space: database.space,
      keep: keeperFor(options.maxMemory),
      onLast() {},
    };
    try {
      yield* throughStages([stage], this.matches(), setting);
    } catch (error) {
      throw explained(error, this.ruleSet.source);
    } finally {
      this.close();
    }
  }

  private async *matches(): AsyncGenerator<(Counted | Gathered)[]> {
    if (this.plan) yield* matchesOf(this, this.plan, this.stage, this.options);
  }

  private *planFor(query: Query, elements: Element[]): Jobs<JoinPlan> {
    const { database, packer, stage } = this;
    const read = elementsIn(...stage.conditions, ...readBy(stage)).map((element) =>
      elements.indexOf(element),
    );
    const steps = yield* planOpenSteps(
      database,
      { ...query, head: [...query.variables.keys()] },
      read,
    );
    const checks = new Checks(packer, undefined, stage.conditions);
    return yield* withLines(steps, elements, function* (element, isLast) {
      yield* checks.bind(...(element ? [element] : []));
      if (isLast) yield* endWithSink(checks, stage, database.space.tuning);
      return checks.take();
    });
  }
}

const entityIndex = (datum: Datum): number => (datum as Entity).index;

/** For a rule without aggregates. An answer may repeat unless the head has all variables. */
export async function* batchesOf(ruleSet: RuleSet, rule: Rule, options: StatementOptions): Batches {
  for await (const batch of (await RuleJoin.open(ruleSet, rule, stageOf, options)).rows())
    yield Uint32Array.from(
      batch.flatMap(({ row }) => row),
      entityIndex,
    );
}

/** The bindings of a body. */
export async function countOf(
  ruleSet: RuleSet,
  rule: Rule,
  options: StatementOptions,
): Promise<bigint> {
  let count = 0n;
  for await (const [{ row }] of (await RuleJoin.open(ruleSet, rule, stageOfCount, options)).rows())
    count = row[0] as bigint;
  return count;
}

/** The value of each text. Those that are new widen the dictionary. */
function* valuesOf(database: Database, texts: string[]): Jobs<Uint32Array> {
  const { space, dictionary } = database;
  const all = Array.from(space.heap.cells(dictionary.tokens, dictionary.size));
  const values = new TokenMap();
  yield* forEachIndex(all.length, (value) => values.set(all[value], value + 1));
  const tokens = yield* tokensOfEach(space, dictionary.words, texts.length, (at) => texts[at]);
  const found = yield* fillWith(new Uint32Array(texts.length), (at) => {
    if (values.get(tokens[at]) === 0) values.set(tokens[at], all.push(tokens[at]));
    return values.get(tokens[at]) - 1;
  });
  database.widen(
    new Dictionary(space, dictionary.words, space.heap.allocateCells(all), all.length),
  );
  return found;
}

async function groupsOf(
  ruleSet: RuleSet,
  rule: Rule,
  options: StatementOptions,
): Promise<Segment[]> {
  const { database } = ruleSet;
  const keys = keysOf(rule);
  let aggregates = 0;
  const places = rule.head.args.map((argument) =>
    keys.includes(argument)
      ? rule.head.args.length - keys.length + keys.indexOf(argument)
      : aggregates++,
  );
  const data: Datum[] = [];
  for await (const batch of (await RuleJoin.open(ruleSet, rule, stageOf, options)).rows())
    for (const { row } of batch) for (const place of places) data.push(row[place]);
  function* store(): Jobs<Segment[]> {
    const results: string[] = [];
    yield* forEachIndex(
      data.length,
      (at) => data[at] instanceof Entity || results.push(textOf(data[at])),
    );
    const values = yield* valuesOf(database, results);
    let next = 0;
    const cells = yield* fillWith(new Uint32Array(data.length), (at) =>
      data[at] instanceof Entity ? entityIndex(data[at]) : values[next++],
    );
    return (yield* tableFromCells(database.space.heap, cells, places.length)).segments;
  }
  return perform(database.space, store(), options);
}

/** The answers of a rule, perhaps with repeats. */
export async function segmentsOf(
  ruleSet: RuleSet,
  rule: Rule,
  options: StatementOptions,
): Promise<Segment[]> {
  if (rule.aggregates) return groupsOf(ruleSet, rule, options);
  const { length: arity } = rule.head.args;
  if (arity === 0)
    return [{ address: 0, rows: Number((await countOf(ruleSet, rule, options)) > 0n) }];
  const distinct: Staging = (keys) => ({
    grouping: { keys, aggregates: [] },
    items: slots(keys.length),
  });
  const { heap } = ruleSet.database.space;
  const segments: Segment[] = [];
  for await (const batch of (await RuleJoin.open(ruleSet, rule, distinct, options)).rows())
    segments.push({
      address: heap.allocateCells(batch.flatMap(({ row }) => row.map(entityIndex))),
      rows: batch.length,
    });
  return segments;
}
