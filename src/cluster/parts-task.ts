import { TrigonError } from '../errors.js';
import type { RunOptions } from '../options.js';
import { countMatches } from '../question/about-pattern.js';
import { meaningOf, requestFrom } from '../question/request.js';
import { indexEdges, sizeOfGraph } from '../relation/edge-relation.js';
import { cellsOf, type Table } from '../relation/table.js';
import { WordTable } from '../relation/words.js';
import { ranges } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import { shareEventLoop } from '../runtime/run.js';
import type { Workspace } from '../runtime/workspace.js';
import { finishFingerprint, startFingerprint } from './fingerprint.js';
import { ROW_BYTES, RowFile } from './row-file.js';
import type { PartsTask, TaskResult } from './task.js';

async function loadStretches({ heap, tuning }: Workspace, task: PartsTask): Promise<Table> {
  const table: Table = { arity: 2, segments: [] };
  const file = new RowFile(task.file, 'r');
  try {
    for (const { start, rows, fingerprint } of task.stretches) {
      const address = heap.allocate(ROW_BYTES * rows);
      const hash = startFingerprint();
      for (const [from, to] of ranges(rows, tuning.cellsPerCall / 2)) {
        const segment = { address: address + ROW_BYTES * from, rows: to - from };
        const cells = cellsOf(heap, table, segment);
        file.read(cells, start + from);
        hash.update(cells);
        table.segments.push(segment);
        await shareEventLoop();
      }
      if (finishFingerprint(hash) !== fingerprint) {
        throw new TrigonError('BAD_DATA', 'the parts are not as they were written', {
          file: task.file,
        });
      }
    }
    return table;
  } finally {
    file.close();
  }
}

/** Clears the workspace first, so that task after task uses the same memory. */
export async function runPartsTask(
  space: Workspace,
  task: PartsTask,
  options: RunOptions,
): Promise<TaskResult> {
  space.heap.freeAll();
  const raw = {
    edges: await loadStretches(space, task),
    words: WordTable.unspelled(space, task.words),
  };
  const graph = await perform(space, indexEdges(space, raw), options);
  const request = requestFrom(task.asked.pattern, meaningOf(task.asked));
  const { edges, loops } = sizeOfGraph(graph);
  return { count: String(await countMatches(graph, request, options)), edges, loops };
}
