// The piece of a pass that one thread takes.

import { keepRange } from './filters';
import { SortedSet } from './set';

/** The roots from `firstRoot` to `endRoot`, and one part and band of what lies under each. */
@unmanaged
export class Task {
  firstRoot: u32;
  endRoot: u32;
  part: u32;
  parts: u32;
  /** The band is all values if it ends at 0. */
  bandStart: u32;
  bandEnd: u32;

  /** Whether it takes all that lies under its roots. */
  get isWhole(): bool {
    return this.parts === 1 && !this.bandEnd;
  }
}

/** Early parts are shorter, because heavy values come first. */
function partStart(set: SortedSet, part: u32, parts: u32): usize {
  return set.start + (u32((u64(set.size) * part * part) / (u64(parts) * parts)) << 2);
}

export function takePart(task: Task, set: SortedSet, source: SortedSet): void {
  const part = task.part;
  const parts = task.parts;
  if (parts === 1) set.assign(source.start, source.end, source.bitmap);
  else
    set.assign(partStart(source, part, parts), partStart(source, part + 1, parts), source.bitmap);
  if (task.bandEnd) keepRange(set, set, task.bandStart, task.bandEnd);
}
