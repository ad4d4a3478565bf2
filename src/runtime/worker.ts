// The entry point of a worker thread. The build embeds it in the library as a string.

import { Control } from './control.js';
import type { Report } from './job.js';
import { instantiateKernel } from './kernel.js';
import { type Lane, runLane } from './lane.js';
import { now, serveParent } from './platform.js';
import type { Assignment, Delivery, WorkerSetup } from './workers.js';

let instance: Pick<Lane, 'kernel' | 'memory'>;

/** Results travel together, since each message costs both threads a system call. */
const POST_EVERY_MS = 20;

/** V8 keeps the old size of a memory that grew while a thread received it, until that thread grows it too. */
function catchUpWith(memoryBytes: number): void {
  if (instance.memory.buffer.byteLength < memoryBytes) instance.memory.grow(0);
}

async function help({ job, lane, work, scratch, controlCells }: Assignment): Promise<void> {
  const control = new Control(controlCells);
  const slices = runLane({ ...instance, scratch, claim: () => control.claim() }, work);
  const reports: Report[] = [];
  for (let lastPost = now(), isDone = false; !isDone; ) {
    // Announced before the check, so that whoever stops the job can wait for the slice to end.
    control.addActiveWorkers(1);
    const slice = control.stopped ? undefined : slices.next();
    control.addActiveWorkers(-1);
    if (!slice) return;
    isDone = slice.done === true;
    const report = slice.done ? undefined : slice.value;
    const rows = report?.rows;
    if (report) reports.push(report);
    if (rows) control.addBacklog(lane, 1);
    const isUrgent = rows || report?.fault;
    const isDue = isDone || isUrgent || now() - lastPost > POST_EVERY_MS;
    if (!isDue || reports.length === 0) continue;
    const delivery: Delivery = { job, lane, reports: reports.splice(0) };
    post(delivery, rows ? [rows.buffer] : []);
    lastPost = now();
    while (control.isAhead(lane)) await control.waitForReader(lane);
  }
}

const post = serveParent((message: WorkerSetup | Assignment) => {
  if ('job' in message) {
    catchUpWith(message.memoryBytes);
    return help(message);
  }
  instance = { kernel: instantiateKernel(message.module, message.memory), memory: message.memory };
  return undefined;
});
