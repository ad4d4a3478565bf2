import { now } from '../runtime/platform.js';
import type { Workspace } from '../runtime/workspace.js';

export interface Seconds {
  load: number;
  index: number;
  count: number;
}

/** Times a count. Tries that it has to build first are time spent on the index. */
export async function timed<Result>(
  space: Workspace,
  before: Omit<Seconds, 'count'>,
  count: () => Promise<Result>,
): Promise<[Result, Seconds]> {
  const start = now();
  const indexedBefore = space.index.seconds;
  const result = await count();
  const indexing = space.index.seconds - indexedBefore;
  return [
    result,
    {
      load: before.load,
      index: before.index + indexing,
      count: (now() - start) / 1000 - indexing,
    },
  ];
}
