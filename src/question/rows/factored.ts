// Counts the tallies of a factoring, and gives each group its parts.

import { type Column, combine, countsFrom, type Weighted } from '../../analytics/column.js';
import { Evaluation } from '../../engine/evaluation.js';
import { divideExactly, sumTerms } from '../../engine/execute.js';
import { TrigonError } from '../../errors.js';
import type { RunOptions } from '../../options.js';
import { planComponent } from '../../pattern/rows/components.js';
import {
  type Choice,
  conditionsFor,
  type Factoring,
  type Summing,
} from '../../pattern/rows/factoring.js';
import type { Shape } from '../../pattern/rows/shapes.js';
import { PLAIN_TALLY, type Tally } from '../../pattern/rows/tallies.js';
import { Subtotal } from '../../query/expression/aggregates.js';
import type { Datum } from '../../query/expression/datum.js';
import { evaluatorOf, type Row, resultsOf } from '../../query/expression/evaluate.js';
import {
  applied,
  constant,
  type Expression,
  replaced,
  spell,
} from '../../query/expression/expression.js';
import { plus, ZERO } from '../../query/expression/sums.js';
import type { Grouping } from '../../query/statement.js';
import type { RowIndex } from '../../relation/rows/row-index.js';
import type { Jobs } from '../../runtime/job.js';
import { perform } from '../../runtime/perform.js';
import type { Gathered } from './groups.js';
import { inBatches } from './stages.js';

/** The total of a shape, or its counts for each vertex as a signed sum that is to be divided. */
type Outcome = bigint | { parts: Weighted[]; divisor: bigint };

/** One count for each vertex that can be credited, or just one. */
class Counter {
  private readonly outcomes = new Map<string, Outcome>();

  constructor(
    private readonly index: RowIndex,
    private readonly factoring: Factoring,
    private readonly evaluation: Evaluation,
  ) {}

  *count(tally: Tally): Jobs<Column> {
    const { tallies, credited } = this.factoring;
    const expanded = yield* tallies.expand(tally);
    if (!expanded)
      throw new TrigonError(
        'LIMIT',
        'the statement has too many ways for its relationships to coincide',
      );
    let total = 0n;
    const local: { scale: bigint; parts: Weighted[]; divisor: bigint }[] = [];
    for (const { coefficient, components } of expanded.terms) {
      const outcomes: Outcome[] = [];
      for (const name of components) outcomes.push(yield* this.outcomeOf(name));
      const scale = outcomes.reduce<bigint>(
        (product, each) => (typeof each === 'bigint' ? product * each : product),
        coefficient,
      );
      total += scale;
      for (const each of outcomes) if (typeof each !== 'bigint') local.push({ ...each, scale });
    }
    if (!credited) return [divideExactly(total, expanded.divisor)];
    const common = [...new Set(local.map(({ divisor }) => divisor))].reduce(
      (product, each) => product * each,
      1n,
    );
    const parts = local.flatMap(({ scale, divisor, parts: own }) =>
      own.map(({ coefficient, counts }) => ({
        coefficient: (coefficient * scale * common) / divisor,
        counts,
      })),
    );
    return yield* combine(parts, common * expanded.divisor, this.index.graph.vertex.size);
  }

  /** Counts for each vertex are large, and seldom serve another choice. */
  forgetLocal(): void {
    for (const [name, outcome] of this.outcomes)
      if (typeof outcome !== 'bigint') this.outcomes.delete(name);
  }

  private *outcomeOf(name: string): Jobs<Outcome> {
    if (!this.outcomes.has(name)) this.outcomes.set(name, yield* this.countShape(name));
    return this.outcomes.get(name) as Outcome;
  }

  private *countShape(name: string): Jobs<Outcome> {
    const { index, factoring, evaluation } = this;
    const plan = yield* planComponent(index, factoring.tallies.components.get(name) as Shape, name);
    // The tables of a pattern go by its filters' numbers, so no two patterns may share a store.
    try {
      if ('terms' in plan)
        return divideExactly(yield* sumTerms(evaluation, plan.terms), plan.divisor);
      const counts = yield* evaluation.tabulate(
        plan.tables.map(({ table }) => table),
        countsFrom,
      );
      return {
        parts: plan.tables.map(({ scale }, at) => ({ coefficient: scale, counts: counts[at] })),
        divisor: plan.divisor,
      };
    } finally {
      evaluation.forgetTables();
    }
  }
}

function* combinationsOf([first, ...others]: readonly Choice[]): Generator<Datum[]> {
  if (!first) yield [];
  for (const datum of first?.data ?? [])
    for (const rest of combinationsOf(others)) yield [datum, ...rest];
}

/** Gives what an aggregate takes of the matches at one place of the counts. */
function* subtotalsOf(
  { counted, terms, isFloat }: Summing,
  count: (tally: Tally) => Jobs<Column>,
): Jobs<(at: number) => Subtotal | null> {
  const counts = yield* count(counted);
  const columns: Column[] = [];
  for (const { tally } of terms) columns.push(yield* count(tally));
  return (at) => {
    if (!counts[at]) return null;
    let sum = ZERO;
    for (let term = 0; term < terms.length; term++) {
      const { whole, exponent } = terms[term].scale;
      sum = plus(sum, { whole: whole * BigInt(columns[term][at]), exponent });
    }
    return new Subtotal(BigInt(counts[at]), sum, isFloat);
  };
}

/** A group by vertex that has fewer than `leastMatches` is left out. */
export async function* groupsOf(
  index: RowIndex,
  factoring: Factoring,
  { keys, aggregates }: Grouping,
  options: RunOptions,
  leastMatches: () => bigint,
): AsyncGenerator<Gathered[]> {
  const { packer, database } = index;
  const { choices, credited, summings, isByVertex: isWhole } = factoring;
  const texts = choices.map(({ expression }) => spell(expression));
  // It reads the credited vertex, and then the chosen data.
  const evaluator = (expression: Expression) => {
    const slotted = replaced(expression, (part) => {
      const choice = texts.indexOf(spell(part));
      return choice >= 0 || part === credited ? { kind: 'slot', index: choice + 1 } : undefined;
    });
    return evaluatorOf(slotted);
  };
  const holds = evaluator(applied('AND', constant(true), ...factoring.tests));
  const ofKeys = keys.map(evaluator);
  const ofOperands = aggregates.map(({ operands: [operand] }, at) =>
    operand && !summings[at] ? evaluator(operand) : () => true,
  );
  const evaluation = new Evaluation(database);
  const counter = new Counter(index, factoring, evaluation);

  function* gather(data: Datum[]): Jobs<Iterable<Gathered>> {
    const chosen = conditionsFor(packer, choices, data);
    const count = (tally: Tally): Jobs<Column> =>
      counter.count({ ...tally, conditions: [...chosen, ...tally.conditions] });
    const matches = yield* count(PLAIN_TALLY);
    if (matches.every((times) => !times)) return [];
    const row: Row = [null, ...data];
    const ofParts: ((at: number) => Gathered['parts'][number])[] = [];
    for (const [place, summing] of summings.entries())
      ofParts.push(summing ? yield* subtotalsOf(summing, count) : () => ofOperands[place](row));
    counter.forgetLocal();
    return (function* () {
      for (let at = 0; at < matches.length; at++) {
        if (!matches[at] || (isWhole && matches[at] < leastMatches())) continue;
        row[0] = packer.entityAt('vertex', at);
        if (!holds(row)) continue;
        yield {
          keys: resultsOf(ofKeys, row),
          parts: resultsOf(ofParts, at),
          times: BigInt(matches[at]),
          isWhole,
        };
      }
    })();
  }
  try {
    for (const data of combinationsOf(choices))
      yield* inBatches(await perform(database.space, gather(data), options), options);
  } finally {
    evaluation.free();
  }
}
