// Tasks and their results are plain data, the same in one process and across a cluster.

import type { Shard } from '../engine/schedule.js';
import type { ReadOptions } from '../io/options.js';
import type { Progress } from '../options.js';
import type { Asked } from './asked.js';
import { fingerprintOf } from './fingerprint.js';
import type { Fingerprints } from './merge.js';
import type { PartsResults, PartsTask } from './parts/tasks.js';

export const TASK_VERSION = 2;

/** A share of a count in a graph that the worker reads whole. */
export interface ShardTask extends Fingerprints {
  kind: 'shard';
  asked: Asked;
  file: string[];
  labels?: string[];
  vertices?: string[];
  read: Omit<ReadOptions, 'labels' | 'vertices'>;
  shard: Shard;
}

export type Task = ShardTask | PartsTask;

interface Results extends PartsResults {
  shard: { count: string };
}

export type ResultOf<Kind extends Task = Task> = Results[Kind['kind']];

/** Runs tasks somewhere, and returns their results in order. Throws `OutOfMemory` if one does not fit. */
export type Executor = <Kind extends Task>(
  tasks: Kind[],
  phase?: Progress['phase'],
) => Promise<ResultOf<Kind>[]>;

/** A task without files of its own making gives the same result under another path, and in a later run. */
export function idOf(task: Task): string {
  const isPure = task.kind === 'count' && !task.isPerVertex;
  return fingerprintOf(task, isPure ? 'folder' : 'file');
}
