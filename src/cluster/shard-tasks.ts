// The count of a whole graph, as one task for each shard.

import { resolve } from 'node:path';
import { TrigonError } from '../errors.js';
import { regularFilesOf } from '../io/file.js';
import type { RunOptions } from '../options.js';
import type { Question, timedCount } from '../question/question.js';
import { timed } from '../question/timing.js';
import { naturalOrder } from '../relation/relation.js';
import type { Source } from '../types.js';
import { askedFrom } from './asked.js';
import type { Coordinator } from './coordinator.js';
import { countFromShares } from './merge.js';
import { ShardedCount } from './shards.js';
import type { ShardTask } from './task.js';
import type { TotalsRequest } from './totals-request.js';

const DEFAULT_SHARDS = 64;

async function sharedPaths(source: unknown): Promise<string[]> {
  const files = await regularFilesOf(source as Source);
  if (files) return files.map((file) => resolve(file));
  throw new TrigonError('BAD_ARGUMENT', 'workers read by path, so --cluster needs a regular file');
}

/** Checks that workers can read the input, and returns what has them count a question about it. */
export async function counterOn(
  coordinator: Coordinator,
  { input, patterns: [pattern], resources }: TotalsRequest,
): Promise<typeof timedCount> {
  const { shards: count = DEFAULT_SHARDS } = resources;
  const { labels, vertices, ...read } = input.read;
  const common = {
    kind: 'shard',
    asked: askedFrom(pattern),
    file: await sharedPaths(input.source),
    labels: labels ? await sharedPaths(labels) : undefined,
    vertices: vertices ? await sharedPaths(vertices) : undefined,
    read,
  } as const;
  const countShards = async (question: Question, options: RunOptions): Promise<bigint> => {
    const { fingerprints, divisor } = await ShardedCount.of(question, options);
    const tasks = naturalOrder(count).map(
      (at): ShardTask => ({ ...common, ...fingerprints, shard: { index: at + 1, count } }),
    );
    const shares = (await coordinator.run(tasks, options)).map((result) => result.count);
    return countFromShares(shares, divisor);
  };
  return async (question, before, options) => {
    const { space } = question.database;
    const [total, seconds] = await timed(space, before, () => countShards(question, options));
    return { count: total, seconds };
  };
}
