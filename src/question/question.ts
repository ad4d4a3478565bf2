import type { Effort } from '../algorithms/effort.js';
import { type Batches, countPlan, limited, listPlan } from '../engine/execute.js';
import { checkInteger, TrigonError, throwIfAborted } from '../errors.js';
import type { Algorithm, AlgorithmOptions, ListOptions, RunOptions } from '../options.js';
import type { CountPlan, JoinPlan } from '../plan/plan.js';
import type { Query } from '../query/query.js';
import type { Database } from '../relation/database.js';
import type { Dictionary } from '../relation/dictionary.js';
import { perform } from '../runtime/perform.js';
import { isTurnOver, shareEventLoop } from '../runtime/run.js';
import { type Seconds, timed } from './timing.js';

export interface Listing {
  plan: JoinPlan;
  /** The number of answers, if it is known. There is no need to search past the last. */
  most?: number;
}

/** A question to the engine, whether it came as a pattern or as rules. */
export interface Question {
  database: Database;
  /** What a graph has been cut down to, and what its summary should say of conditions. */
  within?: string[];
  notes?: string[];
  /** Lets the indexes of its conditions be freed, once nothing more will be asked. */
  release?(): void;
  /** Adds to the dictionary what its answers have beside the input's ids. */
  prepare?(): Promise<void>;
  /** Whether its answers take arithmetic or aggregates. If it has the next two, they stand in for its plans. */
  calculates?: boolean;
  count?(): Promise<bigint>;
  batches?(): Batches;
  /** The query whose answers are wanted, or nothing if there plainly are none. */
  query(): Promise<Query | undefined>;
  planCount(): Promise<CountPlan>;
  /** `limit` is how many answers are wanted, if they are to be listed now. */
  planListing(query: Query, limit?: number): Promise<Listing>;
  /** What the cells after an answer's vertices stand for, if it has any. */
  timeColumns?(): Promise<Dictionary[]>;
}

/** What the values in each column of a listing stand for. */
export async function columnsOf(question: Question, vertices: number): Promise<Dictionary[]> {
  await question.prepare?.();
  const ids = new Array<Dictionary>(vertices).fill(question.database.dictionary);
  return [...ids, ...((await question.timeColumns?.()) ?? [])];
}

interface Counted {
  count: bigint;
  /** Set by the survey's algorithms. */
  effort?: Effort;
}

function surveyAlgorithm(
  { calculates }: Question,
  { algorithm = 'auto' }: AlgorithmOptions,
): Exclude<Algorithm, 'auto'> | undefined {
  if (algorithm === 'auto') return undefined;
  if (calculates)
    throw new TrigonError(
      'BAD_ARGUMENT',
      'only the default algorithm takes arithmetic and aggregates',
    );
  return algorithm;
}

export async function countAnswersTo(
  question: Question,
  options: RunOptions & AlgorithmOptions,
): Promise<Counted> {
  const { database } = question;
  const { space } = database;
  const algorithm = surveyAlgorithm(question, options);
  if (question.count) return { count: await question.count() };
  if (!algorithm) {
    const count = await perform(space, countPlan(database, await question.planCount()), options);
    return { count };
  }
  const { countByAlgorithm } = await import('../algorithms/host.js');
  const { count, ...effort } = await countByAlgorithm(
    database,
    await question.query(),
    algorithm,
    options,
  );
  return { count: BigInt(count), effort };
}

export interface Total extends Counted {
  seconds: Seconds;
}

/** `before` is what reading has taken. */
export async function timedCount(
  question: Question,
  before: Omit<Seconds, 'count'>,
  options: RunOptions & AlgorithmOptions,
): Promise<Total> {
  const count = () => countAnswersTo(question, options);
  const [counted, seconds] = await timed(question.database.space, before, count);
  return { ...counted, seconds };
}

/** The answers of a question whose head has `width` > 0 places. */
export function listAnswersTo(
  question: Question,
  width: number,
  options: RunOptions & AlgorithmOptions & ListOptions,
  onEffort?: (effort: Effort) => void,
): Batches {
  const { limit = Infinity } = options;
  if (limit !== Infinity) checkInteger('limit', limit, 0, Number.MAX_SAFE_INTEGER);
  async function* batches(): Batches {
    const { database } = question;
    const algorithm = surveyAlgorithm(question, options);
    if (question.batches) return yield* question.batches();
    const query = await question.query();
    if (algorithm) {
      const { listByAlgorithm } = await import('../algorithms/host.js');
      const effort = yield* listByAlgorithm(database, query, algorithm, options);
      onEffort?.(effort);
    } else if (query) {
      const { plan, most } = await question.planListing(query, limit);
      yield* limited(listPlan(database, plan, options), width, most);
    }
  }
  return limited(batches(), width, limit);
}

const ROWS_BETWEEN_PAUSES = 1024;

/** A caller may drop an iterator without closing it, and the collector does not free the heap. */
const dropped = new FinalizationRegistry<AsyncGenerator<unknown, void>>((batches) =>
  batches.return().catch(() => {}),
);

export async function* closedWhenDropped<Batch>(
  batches: AsyncGenerator<Batch, void>,
): AsyncGenerator<Batch, void> {
  // Only this iterator refers to it, so the two are collected together.
  const witness = {};
  dropped.register(witness, batches, witness);
  try {
    yield* batches;
  } finally {
    dropped.unregister(witness);
  }
}

export async function* idsFromBatches(
  columns: readonly Dictionary[],
  batches: Batches,
  { signal }: RunOptions,
): AsyncGenerator<string[], void> {
  const { length: width } = columns;
  for await (const batch of closedWhenDropped(batches)) {
    for (let start = 0; start < batch.length; start += width) {
      if (start % (ROWS_BETWEEN_PAUSES * width) === 0 && isTurnOver()) await shareEventLoop();
      throwIfAborted(signal);
      const ids = new Array<string>(width);
      for (let column = 0; column < width; column++)
        ids[column] = columns[column].idOf(batch[start + column]);
      yield ids;
    }
  }
}
