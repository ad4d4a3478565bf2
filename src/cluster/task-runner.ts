// Runs a task on the files below a root.

import { realpathSync, statSync } from 'node:fs';
import { isAbsolute, relative, sep } from 'node:path';
import { OutOfMemory, TrigonError } from '../errors.js';
import { attempt } from '../io/io-error.js';
import { PLAIN_OPTIONS } from '../io/options.js';
import { readRelation } from '../io/read-graph.js';
import type { RunOptions } from '../options.js';
import { questionAbout } from '../question/about-pattern.js';
import { attributesFor, meaningOf, requestFrom } from '../question/request.js';
import { budgetFor } from '../runtime/budget.js';
import { Workspace } from '../runtime/workspace.js';
import { runPartsTask } from './parts-task.js';
import { ShardedCount } from './shards.js';
import type { PartsTask, ShardTask, Task, TaskResult } from './task.js';

export type Outcome = TaskResult | 'too large';

/** The real path of a regular file below the root. Links are followed first. */
function confined(root: string, file: string): string {
  const path = attempt(file, () => realpathSync(file));
  const within = relative(root, path);
  if (within.split(sep)[0] === '..' || isAbsolute(within)) {
    throw new TrigonError('IO', 'is outside the folder that the worker was started with', { file });
  }
  if (!attempt(file, () => statSync(path)).isFile())
    throw new TrigonError('IO', 'is not a regular file', { file });
  return path;
}

/** Keeps the last graph or workspace, since tasks come in runs. */
export class TaskRunner {
  private kept: { key: string; value: unknown } | undefined;

  constructor(
    private readonly root: string,
    private readonly options: RunOptions,
  ) {}

  async run(task: Task): Promise<Outcome> {
    try {
      if (task?.kind === 'shard') return await this.runShard(task);
      if (task?.kind === 'parts') return await this.runParts(task);
      throw new TrigonError('BAD_DATA', 'the job is not a task');
    } catch (error) {
      this.kept = undefined;
      if (error instanceof OutOfMemory) return 'too large';
      throw error;
    }
  }

  private async keep<Value>(identity: unknown, make: () => Value | Promise<Value>): Promise<Value> {
    const key = JSON.stringify(identity);
    if (this.kept?.key !== key) {
      this.kept = undefined;
      this.kept = { key, value: await make() };
    }
    return this.kept.value as Value;
  }

  private async runShard({ shard, ...task }: ShardTask): Promise<TaskResult> {
    const sharded = await this.keep(task, () => this.prepare(task));
    return { count: String(await sharded.share(shard, this.options)) };
  }

  private async prepare(task: Omit<ShardTask, 'shard'>): Promise<ShardedCount> {
    const { root, options } = this;
    const { asked } = task;
    const request = requestFrom(asked.pattern, meaningOf(asked));
    const [files = [], labels, vertices] = [task.file, task.labels, task.vertices].map((paths) =>
      paths?.map((path) => confined(root, path)),
    );
    const [graph] = await readRelation(undefined, files, {
      ...Object.fromEntries(PLAIN_OPTIONS.map((name) => [name, task.read[name]])),
      ...{ labels, vertices, ...attributesFor(request) },
      ...options,
    });
    // The coordinator has given the warnings.
    const question = await questionAbout(graph, request, { ...options, onWarning: () => {} });
    const sharded = await ShardedCount.of(question, options);
    if (sharded.fingerprints.graph !== task.graph) {
      throw new TrigonError('BAD_DATA', "the worker's graph is not the coordinator's", {
        file: files[0],
      });
    }
    if (sharded.fingerprints.plan === task.plan) return sharded;
    throw new TrigonError(
      'BAD_DATA',
      'the plans differ; run the same release of Trigon everywhere',
    );
  }

  private async runParts(task: PartsTask): Promise<TaskResult> {
    const { tuning, threads } = budgetFor(task.maxMemory, this.options);
    const space = await this.keep(task.maxMemory, () => new Workspace(tuning));
    return runPartsTask(space, { ...task, file: confined(this.root, task.file) }, { threads });
  }
}
