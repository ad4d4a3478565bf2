import { TrigonError, throwIfAborted } from '../errors.js';
import { ALGORITHM_WORKER_SOURCE } from '../generated/embedded.js';
import type { AlgorithmOptions, RunOptions } from '../options.js';
import type { Query } from '../query/query.js';
import type { Database } from '../relation/database.js';
import { perform } from '../runtime/perform.js';
import { canShareMemory, startThread } from '../runtime/platform.js';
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

export type News = { rows: Uint32Array } | { solution: Solution } | { limit: string };

type Options = RunOptions & AlgorithmOptions;

async function* run(
  database: Database,
  query: Query | undefined,
  algorithm: Problem['algorithm'],
  options: Options,
  rowsPerBatch: number,
): AsyncGenerator<Uint32Array, Solution> {
  checkAlgorithm(algorithm, options);
  if (!query?.atoms.length) return { count: query ? 1 : 0, work: 0, largest: 0 };
  if (!canShareMemory)
    throw new TrigonError('BAD_ARGUMENT', `${algorithm} needs a cross-origin isolated page`);
  const { space } = database;
  const problem = await perform(
    space,
    prepareProblem(database, query, algorithm, options),
    options,
  );
  const credits = new Int32Array(new SharedArrayBuffer(4)).fill(BATCHES_AHEAD);
  const assignment: Assignment = { problem, memory: space.heap.memory, rowsPerBatch, credits };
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
      if (news instanceof TrigonError) throw news;
      if ('limit' in news) throw new TrigonError('LIMIT', `${algorithm}: ${news.limit}`);
      if ('solution' in news) return news.solution;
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
