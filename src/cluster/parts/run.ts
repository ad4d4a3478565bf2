import type { RunOptions } from '../../options.js';
import { perform } from '../../runtime/perform.js';
import type { Workspace } from '../../runtime/workspace.js';
import type { Source } from '../../types.js';
import { BlockWriter } from './block-file.js';
import { runCount } from './count.js';
import { group } from './group.js';
import { runScan } from './scan.js';
import { countVertices, sumByVertex } from './sum.js';
import type { PartsResults, PartsTask, SumResult } from './tasks.js';

/** Clears the workspace first, so that task after task uses the same memory. `stream` is for a scan without files. */
export async function runPartsTask(
  space: Workspace,
  task: PartsTask,
  options: RunOptions,
  stream?: Source,
): Promise<PartsResults[keyof PartsResults]> {
  space.heap.freeAll();
  if (task.kind === 'scan') return runScan(space, task, options, stream);
  if (task.kind === 'count') return runCount(space, task, options);
  if (task.kind === 'group')
    return {
      name: await BlockWriter.fill(task.folder, (writer) =>
        perform(space, group(writer, task), options),
      ),
    };
  if (task.shares === undefined) return perform(space, countVertices(space, task), options);
  let result: SumResult = { vertices: 0 };
  const name = await BlockWriter.fill(task.folder, async (writer) => {
    result = await perform(space, sumByVertex(writer, space, task), options);
  });
  return { ...result, name };
}
