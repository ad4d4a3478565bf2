// Runs a task on the files below a root.

import { readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { OutOfMemory, TrigonError } from '../errors.js';
import { attempt } from '../io/io-error.js';
import { isEdgesOfDataset } from '../io/open.js';
import { PLAIN_OPTIONS } from '../io/options.js';
import { readRelation } from '../io/read-graph.js';
import type { RunOptions } from '../options.js';
import { questionAbout } from '../question/about-pattern.js';
import { attributesFor } from '../question/request.js';
import { budgetFor } from '../runtime/budget.js';
import { Workspace } from '../runtime/workspace.js';
import { requestOf } from './asked.js';
import { limitGarbage } from './parts/garbage.js';
import { runPartsTask } from './parts/run.js';
import { SCRATCH_PREFIX } from './parts/scratch.js';
import type { PartsTask, PieceOptions } from './parts/tasks.js';
import { ShardedCount } from './shards.js';
import type { ResultOf, ShardTask, Task } from './task.js';

export type Outcome = ResultOf | 'too large';

/** A real path below the root. Links are followed first. */
function below(root: string, file: string): string {
  const path = attempt(file, () => realpathSync(file));
  const within = relative(root, path);
  if (within.split(sep)[0] !== '..' && !isAbsolute(within)) return path;
  throw new TrigonError('IO', 'is outside the folder that the worker was started with', { file });
}

function confined(root: string, file: string): string {
  const path = below(root, file);
  if (attempt(file, () => statSync(path)).isFile()) return path;
  throw new TrigonError('IO', 'is not a regular file', { file });
}

/** A reader of a dataset's edges also opens the files beside them. */
function confinedInput(root: string, file: string): string {
  const path = confined(root, file);
  const folder = dirname(path);
  for (const name of isEdgesOfDataset(path) ? attempt(folder, () => readdirSync(folder)) : [])
    if (/\.(txt|csv)(\.gz)?$/.test(name)) confined(root, join(folder, name));
  return path;
}

function confinedScratch(root: string, folder: string): string {
  const path = below(root, folder);
  if (basename(path).startsWith(SCRATCH_PREFIX)) return path;
  throw new TrigonError('IO', 'is no folder of parts', { file: folder });
}

const PIECE_OPTIONS = [...PLAIN_OPTIONS, 'graphColumn', 'range', 'settled', 'isTurned'] as const;

/** Leaves out whatever else a job may hold, such as the name of another file. */
const plainOptions = (read: PieceOptions): PieceOptions =>
  Object.fromEntries(PIECE_OPTIONS.map((name) => [name, read[name]]));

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
      if (/^(scan|group|count|sum)$/.test(task?.kind)) return await this.runParts(task);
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

  private async runShard({ shard, ...task }: ShardTask): Promise<ResultOf> {
    const sharded = await this.keep(task, () => this.prepare(task));
    return { count: String(await sharded.share(shard, this.options)) };
  }

  private async prepare(task: Omit<ShardTask, 'shard'>): Promise<ShardedCount> {
    const { root, options } = this;
    const { asked } = task;
    const request = requestOf(asked);
    const [files = [], labels, vertices] = [task.file, task.labels, task.vertices].map((paths) =>
      paths?.map((path) => confinedInput(root, path)),
    );
    const [graph] = await readRelation(undefined, files.length === 1 ? files[0] : files, {
      ...plainOptions(task.read),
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

  private async runParts(task: PartsTask): Promise<ResultOf> {
    const { tuning, threads } = budgetFor(task.maxMemory, this.options);
    const space = await this.keep(task.maxMemory, () => new Workspace(tuning));
    limitGarbage(task.maxMemory);
    const own = { ...task, folder: confinedScratch(this.root, task.folder) };
    if (own.kind === 'scan') {
      own.files = own.files?.map((file) => confinedInput(this.root, file));
      own.read = plainOptions(own.read);
    }
    return runPartsTask(space, own, { threads });
  }
}
