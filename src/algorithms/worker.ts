// Runs one of the survey's algorithms on a thread of its own. There it can be plain loops and
// still be paused by its reader or stopped at any moment.

import { serveParent } from '../runtime/platform.js';
import { solveInBatches } from './batches.js';
import type { Assignment, News } from './host.js';

function run({ problem, memory, rowsPerBatch, credits }: Assignment): void {
  const deliver = (rows: Uint32Array): void => {
    Atomics.wait(credits, 0, 0);
    Atomics.sub(credits, 0, 1);
    post({ rows });
  };
  post(solveInBatches(problem, memory, rowsPerBatch, deliver));
}

const post: (news: News) => void = serveParent(run);
