import { TrigonError } from '../errors.js';
import type { Problem } from './problem.js';
import { type Solution, solve } from './solve.js';

/** How an algorithm has ended, as plain data: with its result, or at a limit. */
export type Ending = { solution: Solution } | { limit: string };

/** Hands the answers over in batches of their own. With 0 rows in a batch, it only counts. */
export function solveInBatches(
  problem: Problem,
  memory: WebAssembly.Memory,
  rowsPerBatch: number,
  deliver: (rows: Uint32Array) => void,
): Ending {
  const { head } = problem.query;
  const batch = new Uint32Array(rowsPerBatch * head.length);
  let end = 0;
  const flush = (): void => {
    deliver(batch.slice(0, end));
    end = 0;
  };
  const append = (tuple: Uint32Array): void => {
    for (const variable of head) batch[end++] = tuple[variable];
    if (end === batch.length) flush();
  };
  try {
    const solution = solve(problem, memory.buffer, rowsPerBatch > 0 ? append : undefined);
    if (end > 0) flush();
    return { solution };
  } catch (error) {
    if (error instanceof TrigonError) return { limit: error.message };
    if (error instanceof RangeError)
      return { limit: 'an intermediate result is too large to store' };
    throw error;
  }
}
