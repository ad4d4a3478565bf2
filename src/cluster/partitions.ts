// Counts in a graph that does not fit memory: spill it, cut it into parts, and add up the tasks.

import { join } from 'node:path';
import { OutOfMemory } from '../errors.js';
import type { ReadOptions } from '../io/options.js';
import { type Origin, readIntoSpillway } from '../io/read-graph.js';
import type { RunOptions } from '../options.js';
import { hasConditions } from '../pattern/conditions.js';
import { hasArrows, pairsOf, required } from '../pattern/pattern.js';
import { type PatternRequest, requestFrom } from '../question/request.js';
import type { GraphSize } from '../relation/edge-relation.js';
import { now } from '../runtime/platform.js';
import type { Workspace } from '../runtime/workspace.js';
import type { Source } from '../types.js';
import { type Layout, layOut, layOutWithin, type Shape } from './layout.js';
import { runPartsTask } from './parts-task.js';
import { RowFile, withScratchFolder } from './row-file.js';
import { Spill } from './spill.js';
import type { Asked, Executor, PartsTask, TaskResult } from './task.js';

/** What a task usually takes. One that takes more is cut again, for this share of its rows. */
const BYTES_PER_ROW = 16;
const RETRY_SHARE = 0.6;

export interface PartitionOptions extends ReadOptions {
  maxMemory: number;
  /** Where the temporary folder goes. */
  scratch: string;
  /** By default tasks run here, one after the other. */
  executor?: Executor;
  /** By default, as few as fit. */
  parts?: number;
}

export interface PartitionedCount {
  count: bigint;
  size: GraphSize;
  origin: Origin;
  parts: number;
  tasks: number;
}

/** Why a pattern cannot be counted in parts, if it cannot. */
export function obstacleTo({ pattern }: PatternRequest): string | undefined {
  if ('cliqueSize' in pattern) return undefined;
  if (hasArrows(pattern)) return 'parts keep no directions';
  if (hasConditions(pattern)) return 'parts keep no attributes';
  if (pattern.vertices.some(({ labels }) => labels.length > 0)) return 'parts keep no labels';
  const isEdgeless = pattern.links.some((row) => !row.some(required));
  return isEdgeless ? 'a task sees only the vertices that have an edge in it' : undefined;
}

function shapeOf(asked: Asked): Shape {
  const { pattern, size } = requestFrom(asked.pattern, asked);
  const isClique =
    'cliqueSize' in pattern || pairsOf(pattern).every(([u, v]) => required(pattern.links[u][v]));
  return { vertices: size, isClique };
}

function localExecutor(space: Workspace, { threads, signal, onProgress }: RunOptions): Executor {
  return async (tasks) => {
    const results: TaskResult[] = [];
    for (const task of tasks) {
      onProgress?.({ phase: 'count', done: results.length, total: tasks.length });
      results.push(await runPartsTask(space, task as PartsTask, { threads, signal }));
    }
    return results;
  };
}

/** Returns what is worth knowing of the input, since the heap is cleared. */
async function spillAll(space: Workspace, source: Source, spill: Spill, options: ReadOptions) {
  const [raw, { decisions, warnings }] = await readIntoSpillway(space, source, {
    ...options,
    spill: spill,
  });
  const { edges, declared = { arity: 1, segments: [] } } = raw;
  spill.add(edges);
  spill.add(declared);
  const facts = { decisions, warnings, words: raw.words.size };
  space.heap.freeAll();
  return facts;
}

function addUp({ tasks }: Layout, results: TaskResult[], field: keyof TaskResult): bigint {
  const counts = (index: number): boolean => field === 'count' || tasks[index].isInduced;
  return results.reduce(
    (total, result, index) =>
      total + (counts(index) ? tasks[index].weight * BigInt(result[field] ?? 0) : 0n),
    0n,
  );
}

async function countSpilled(
  space: Workspace,
  spill: Spill,
  task: Omit<PartsTask, 'stretches'>,
  options: PartitionOptions,
): Promise<{ layout: Layout; results: TaskResult[]; grouped: number }> {
  const { parts, executor = localExecutor(space, options) } = options;
  const shape = shapeOf(task.asked);
  for (let capacity = space.tuning.heapBytes / BYTES_PER_ROW; ; ) {
    const layout = parts
      ? layOut(spill.histogram, shape, parts)
      : layOutWithin(spill.histogram, shape, capacity);
    space.heap.freeAll();
    const stretches = await spill.group(layout, task.file);
    const grouped = now();
    const tasks = layout.tasks.map(({ pairs }) => ({
      ...task,
      stretches: pairs.map((pair) => stretches[pair]),
    }));
    try {
      return { layout, results: await executor(tasks), grouped };
    } catch (error) {
      if (!(error instanceof OutOfMemory) || parts) throw error;
      capacity = RETRY_SHARE * layout.tasks[0].rows;
    }
  }
}

/** All work in this process stays within the workspace's heap. */
export function countInParts(
  space: Workspace,
  source: Source,
  asked: Asked,
  options: PartitionOptions,
): Promise<PartitionedCount> {
  return withScratchFolder(options.scratch, async (folder) => {
    const start = now();
    const rows = new RowFile(join(folder, 'rows'), 'w+');
    try {
      const spill = new Spill(space, rows, options);
      const { words, ...notes } = await spillAll(space, source, spill, options);
      const loaded = now();
      const vertices = await spill.countVertices();
      const { maxMemory } = options;
      const task = { kind: 'parts', asked, file: join(folder, 'parts'), words, maxMemory } as const;
      const { layout, results, grouped } = await countSpilled(space, spill, task, options);
      const [edges, loops] = [addUp(layout, results, 'edges'), addUp(layout, results, 'loops')].map(
        Number,
      );
      return {
        count: addUp(layout, results, 'count'),
        size: {
          vertices,
          edges,
          loops: loops - spill.declared,
          repeats: spill.rows - edges - loops,
        },
        origin: {
          ...notes,
          seconds: { load: (loaded - start) / 1000, index: (grouped - loaded) / 1000 },
        },
        parts: layout.parts,
        tasks: results.length,
      };
    } finally {
      rows.close();
    }
  });
}
