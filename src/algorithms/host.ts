import { option } from '../common/option-names.js';
import { TrigonError, throwIfAborted } from '../errors.js';
import { ALGORITHM_WORKER_SOURCE } from '../generated/algorithm-worker.js';
import type { AlgorithmOptions, RunOptions } from '../options.js';
import type { Query } from '../query/query.js';
import type { Database } from '../relation/database.js';
import { roomForThreads } from '../runtime/limits.js';
import { perform } from '../runtime/perform.js';
import { canShareMemory, NoThread, startThread } from '../runtime/platform.js';
import { type Ending, solveInBatches } from './batches.js';
import { checkAlgorithm, type Problem, prepareProblem } from './problem.js';
import type { Solution } from './solve.js';

const BATCHES_AHEAD = 4;
const POLL_MS = 20;

export interface Assignment {
  problem: Problem;
  memory: WebAssembly.Memory;
  /** 0 to count and not list. */
  rowsPerBatch: number;
  /** How many more batches the reader will take. */
  credits: Int32Array;
}

export type News = { rows: Uint32Array } | Ending;

type Options = RunOptions & AlgorithmOptions;

/** Where no thread can start. Nothing can pause it, so a listing is held whole, within the memory limit. */
function* runHere({
  problem,
  memory,
  rowsPerBatch,
}: Omit<Assignment, 'credits'>): Generator<Uint32Array, Solution> {
  const batches: Uint32Array[] = [];
  const keep = (rows: Uint32Array): void => {
    if (batches.push(rows) * rows.byteLength > problem.maxMemory)
      throw new TrigonError('LIMIT', 'without a worker thread, the listing does not fit memory');
  };
  const outcome = solveInBatches(problem, memory, rowsPerBatch, keep);
  yield* batches;
  return solutionOf(outcome, problem);
}

function solutionOf(outcome: Ending, { algorithm }: Problem): Solution {
  if ('solution' in outcome) return outcome.solution;
  const remedy = `raise ${option('maxMemory')} or choose another algorithm`;
  throw new TrigonError('LIMIT', `${algorithm}: ${outcome.limit}; ${remedy}`);
}

async function* run(
  database: Database,
  query: Query | undefined,
  algorithm: Problem['algorithm'],
  options: Options,
  rowsPerBatch: number,
): AsyncGenerator<Uint32Array, Solution> {
  checkAlgorithm(algorithm, options);
  if (!query?.atoms.length) return { count: query ? 1 : 0, work: 0, largest: 0 };
  const { space } = database;
  const problem = await perform(
    space,
    prepareProblem(database, query, algorithm, options),
    options,
  );
  const own = { problem, memory: space.heap.memory, rowsPerBatch };
  if (!canShareMemory || roomForThreads() === 0) return yield* runHere(own);
  const credits = new Int32Array(new SharedArrayBuffer(4)).fill(BATCHES_AHEAD);
  const assignment: Assignment = { ...own, credits };
  const inbox: (News | TrigonError)[] = [];
  let wake = (): void => {};
  const receive = (news: News | TrigonError): void => {
    inbox.push(news);
    wake();
  };
  const worker = startThread<News>(ALGORITHM_WORKER_SOURCE, receive, receive);
  worker.post(assignment);
  try {
    for (;;) {
      throwIfAborted(options.signal);
      space.heap.checkOpen();
      const news = inbox.shift();
      if (!news) {
        await new Promise<void>((resolve) => {
          wake = resolve;
          setTimeout(resolve, POLL_MS);
        });
        continue;
      }
      if (news instanceof NoThread) return yield* runHere(own);
      if (news instanceof TrigonError) throw news;
      if (!('rows' in news)) return solutionOf(news, problem);
      yield news.rows;
      Atomics.add(credits, 0, 1);
      Atomics.notify(credits, 0);
    }
  } finally {
    await worker.terminate();
  }
}

export function listByAlgorithm(
  database: Database,
  query: Query | undefined,
  algorithm: Problem['algorithm'],
  options: Options,
): AsyncGenerator<Uint32Array, Solution> {
  return run(database, query, algorithm, options, database.space.tuning.rowsPerBatch);
}

export async function countByAlgorithm(
  database: Database,
  query: Query | undefined,
  algorithm: Problem['algorithm'],
  options: Options,
): Promise<Solution> {
  // Without rows to yield, the first step is the last.
  return (await run(database, query, algorithm, options, 0).next()).value as Solution;
}
