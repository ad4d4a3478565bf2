// A lane is one thread's share of a job. Workers and the calling thread run the same code.

import type { Kernel } from '../generated/kernel.js';
import { Status } from '../kernel/protocol.js';
import type { Report, Work } from './job.js';

export interface Lane {
  kernel: Kernel;
  memory: WebAssembly.Memory;
  scratch: number;
  /** The next task that nobody has taken; past the last one when there is none. */
  claim: () => number;
}

/** Yields after each slice of about a millisecond, with a report if there is news. */
export type Slices = Generator<Report | undefined, void>;

export function* runLane(lane: Lane, work: Work): Slices {
  for (let task = lane.claim(); task < work.tasks.length; task = lane.claim()) {
    if (work.kind === 'calls') yield* runCalls(lane, task, work);
    else yield* runJoin(lane, task, work.tasks[task]);
  }
}

function* runCalls(
  lane: Lane,
  task: number,
  { entry, tasks, mayPause }: Work & { kind: 'calls' },
): Slices {
  const call = lane.kernel[entry] as (...args: number[]) => number | undefined;
  let sum = 0;
  for (const args of tasks[task]) {
    if (mayPause) while (call(...args, lane.scratch)) yield undefined;
    else sum += call(...args, lane.scratch) ?? 0;
    yield undefined;
  }
  yield { task, result: BigInt(sum) };
}

function* runJoin({ kernel, memory, scratch }: Lane, task: number, args: number[]): Slices {
  const takeRows = (): Report['rows'] => {
    const cells = kernel.takeOutput(scratch);
    if (cells === 0) return undefined;
    return new Uint32Array(memory.buffer, kernel.outputAddress(scratch) >>> 0, cells).slice();
  };
  const [firstRoot, endRoot, part, parts, bandStart = 0, bandEnd = 0] = args;
  kernel.startTask(scratch, firstRoot, endRoot, part, parts, bandStart, bandEnd);
  for (;;) {
    const status = kernel.resumeTask(scratch);
    if (status === Status.Done) break;
    if (status >= Status.Overflow) {
      yield { task, fault: status };
      return;
    }
    const rows = takeRows();
    yield rows && { task, rows, work: kernel.takeWork(scratch) };
  }
  const result = BigInt.asUintN(64, kernel.taskResult(scratch));
  yield { task, rows: takeRows(), result, work: kernel.takeWork(scratch) };
}
