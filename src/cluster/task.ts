// Tasks and their results are plain data, the same in one process and across a cluster.

import type { Shard } from '../engine/schedule.js';
import type { ReadOptions } from '../io/options.js';
import type { PatternRequest } from '../question/request.js';
import type { Fingerprints } from './merge.js';
import type { Stretch } from './spill.js';

export const TASK_VERSION = 2;

export interface Asked {
  pattern: string;
  induced?: boolean;
  embeddings?: boolean;
  homomorphisms?: boolean;
}

export function askedFrom({ text, meaning, isInduced }: PatternRequest): Asked {
  const embeddings = meaning === 'embeddings';
  const homomorphisms = meaning === 'homomorphisms';
  return { pattern: text, induced: isInduced, embeddings, homomorphisms };
}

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

/** The count in some stretches of a grouped file. */
export interface PartsTask {
  kind: 'parts';
  asked: Asked;
  file: string;
  stretches: Stretch[];
  /** How many ids of the whole graph are words. */
  words: number;
  maxMemory: number;
}

export type Task = ShardTask | PartsTask;

export interface TaskResult {
  count: string;
  /** Of the graph that a task over parts has seen. */
  edges?: number;
  loops?: number;
}

/** Runs tasks somewhere, and returns their results in order. Throws `OutOfMemory` if one does not fit. */
export type Executor = (tasks: Task[]) => Promise<TaskResult[]>;
