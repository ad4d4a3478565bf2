import type { RunOptions } from '../options.js';
import type { CliquePlan, CountPlan, JoinPlan, Term } from '../plan/plan.js';
import type { Database } from '../relation/database.js';
import type { Jobs } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import { runJob } from '../runtime/run.js';
import { Evaluation } from './evaluation.js';
import type { Shard } from './schedule.js';

/** Answers as batches of the engine's values, row after row. */
export type Batches = AsyncGenerator<Uint32Array, void>;

/** The signed sum of a plan's terms, or a shard's share of it, before it is divided. */
export function* sumTerms(evaluation: Evaluation, terms: Term[], shard?: Shard): Jobs<bigint> {
  const counts = yield* evaluation.counts(
    terms.map(({ plan }) => plan),
    shard,
  );
  return terms.reduce((sum, { coefficient }, at) => sum + coefficient * counts[at], 0n);
}

export const DO_NOT_ADD_UP = 'The terms of a count do not add up.';

/** A sum that fails this check comes of a fault in the engine, and must not pass for a count. */
export function divideExactly(sum: bigint, divisor: bigint): bigint {
  if (sum < 0n || sum % divisor !== 0n) throw new Error(DO_NOT_ADD_UP);
  return sum / divisor;
}

function* countTerms(evaluation: Evaluation, { terms, divisor }: CountPlan): Jobs<bigint> {
  return divideExactly(yield* sumTerms(evaluation, terms), divisor);
}

/** The number of cliques by size, right from `plan.least` on. Sizes past the end have none. */
export function* countCliques(database: Database, plan: CliquePlan): Jobs<bigint[]> {
  const evaluation = new Evaluation(database);
  try {
    return yield* evaluation.cliques(plan);
  } finally {
    evaluation.free();
  }
}

export function* countPlan(database: Database, plan: CountPlan): Jobs<bigint> {
  const evaluation = new Evaluation(database);
  try {
    return yield* countTerms(evaluation, plan);
  } finally {
    evaluation.free();
  }
}

/** A count, and the work that it takes. That is repeatable if the jobs run on one thread. */
export function* meterPlan(
  database: Database,
  plan: CountPlan,
): Jobs<{ count: bigint; work: number }> {
  const { workers } = database.space;
  const before = workers.work;
  return { count: yield* countPlan(database, plan), work: workers.work - before };
}

/** Threads wait while the reader does, so memory stays constant. The head is not empty. */
export async function* listPlan(database: Database, plan: JoinPlan, options: RunOptions): Batches {
  const evaluation = new Evaluation(database);
  try {
    const job = await perform(database.space, evaluation.listing(plan), options);
    if (!job) return;
    for await (const reports of runJob(database.space, job, options))
      for (const { rows } of reports) if (rows) yield rows;
  } finally {
    evaluation.free();
  }
}

/** Ends the batches after `limit` rows of `width` cells. */
export async function* limited(batches: Batches, width: number, limit = Infinity): Batches {
  let cellsLeft = limit * width;
  if (cellsLeft === 0) return;
  for await (const batch of batches) {
    yield batch.subarray(0, Math.min(batch.length, cellsLeft));
    cellsLeft -= batch.length;
    if (cellsLeft <= 0) return;
  }
}
