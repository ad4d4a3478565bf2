// Counts in a graph that does not fit memory, in four rounds of tasks: scan, group, count and sum.

import { rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { quantity } from '../../common/wording.js';
import { OutOfMemory } from '../../errors.js';
import { regularFilesOf } from '../../io/file.js';
import { describeDirection } from '../../io/load.js';
import { noneKept } from '../../io/marks/graph.js';
import { NOTHING_READ, type Notes } from '../../io/notes.js';
import type { ReadOptions } from '../../io/options.js';
import type { Origin } from '../../io/read-graph.js';
import type { RunOptions } from '../../options.js';
import type { GraphSize } from '../../relation/edge-relation.js';
import { sum } from '../../runtime/job.js';
import { now } from '../../runtime/platform.js';
import type { Workspace } from '../../runtime/workspace.js';
import type { Source } from '../../types.js';
import { requestOf } from '../asked.js';
import type { Executor, ResultOf } from '../task.js';
import { blocksIn, writeNote } from './block-file.js';
import { shapeOf } from './goal.js';
import { type Layout, layOut, layOutWithin, runsWithin, Weights } from './layout.js';
import { type Scanner, scanEdges } from './pieces.js';
import { runPartsTask } from './run.js';
import { EDGE_BYTES } from './spill.js';
import {
  type CountResult,
  type CountTask,
  type Facts,
  type Goal,
  type Grouping,
  type GroupTask,
  type PartsTask,
  type Piece,
  type ScanResult,
  type ScanTask,
  type Shares,
  SLOTS,
  type SumResult,
  type SumTask,
} from './tasks.js';

/** A task that takes more than its weight suggests is cut again, for this share of that. */
const RETRY_SHARE = 0.6;

/** The sums of vertices are made beside the heap, where there is far less room. */
const MENTION_ROOM = 8;

export interface PartsOptions extends RunOptions {
  folder: string;
  maxMemory: number;
  /** By default tasks run here, one after the other. */
  executor?: Executor;
  /** The size of the ranges that plain text is cut into. By default it is read as one. */
  rangeBytes?: number;
  /** By default, as few as fit. */
  parts?: number;
}

export interface Counted {
  /** 0 if the count is for each vertex. */
  count: bigint;
  size: GraphSize;
  origin: Origin;
  /** On the pattern's conditions. */
  notes: string[];
  warnings: string[];
  cut: { parts: number; tasks: number };
  /** The files with the vertices' counts, and what their rows need. */
  runs: { names: string[]; hasWords: boolean; sharesIds: boolean };
}

function localExecutor(space: Workspace, { threads, signal, onProgress }: RunOptions): Executor {
  return async (tasks, phase = 'count') => {
    const results: unknown[] = [];
    for (const task of tasks) {
      onProgress?.({ phase, done: results.length, total: tasks.length });
      const run = {
        threads,
        signal,
        onProgress: tasks.length === 1 && phase === 'load' ? onProgress : undefined,
      };
      results.push(await runPartsTask(space, task as PartsTask, run));
    }
    return results as ResultOf<(typeof tasks)[number]>[];
  };
}

function factsOf(scans: readonly ScanResult[]): Facts {
  const all: Facts = {};
  for (const { facts } of scans) {
    for (const kind of ['edge', 'described'] as const) {
      const known = all[kind] ?? facts[kind];
      const further = facts[kind]?.names.filter((name) => !known?.names.includes(name)) ?? [];
      all[kind] = known && { ...known, names: [...known.names, ...further] };
    }
    for (const name of ['hasSides', 'hasLabels', 'hasWords'] as const) all[name] ||= facts[name];
    all.lastOfLeft ??= facts.lastOfLeft;
    all.table ??= facts.table;
  }
  return all;
}

/** Of several pieces, the first speaks for how all were read, and none for how many of its lines. */
function notesOf(edges: ScanResult[], others: ScanResult[], { direction }: ReadOptions): Notes {
  const [read, kept, undirected] = (['read', 'kept', 'undirected'] as const).map((name) =>
    sum(edges.map(({ rows }) => rows[name])),
  );
  const isCut = edges.length > 1;
  const decisions = edges[0].decisions.filter((decision) => !(isCut && /^[\d,]+ /.test(decision)));
  if (isCut) decisions.push(quantity(edges.length, 'piece'));
  if (isCut && read > kept) decisions.push(`${quantity(read - kept, 'row')} left out`);
  if (edges[0].facts.hasSides) decisions.push('bipartite');
  decisions.push(...others.flatMap((scan) => scan.decisions));
  decisions.push(
    describeDirection(direction ? Number(direction === 'both') * kept : undirected, kept),
  );
  const isAboutAll = (warning: string): boolean =>
    kept === 0 || (warning !== NOTHING_READ && warning !== noneKept());
  const warnings = new Set(
    [...edges, ...others].flatMap((scan) => scan.warnings).filter(isAboutAll),
  );
  return { decisions, warnings: [...warnings] };
}

class Rounds {
  private readonly execute: Executor;
  private readonly common: Pick<PartsTask, 'folder' | 'maxMemory'>;

  constructor(
    private readonly space: Workspace,
    private readonly goal: Goal,
    private readonly options: PartsOptions,
  ) {
    this.execute = options.executor ?? localExecutor(space, options);
    this.common = { folder: options.folder, maxMemory: options.maxMemory };
  }

  async scan(holds: Piece['holds'], source: Source, read: Piece['read']): Promise<ScanResult[]> {
    const { space, goal, options, common } = this;
    const taskFor = (piece: Piece, index: number): ScanTask => ({
      kind: 'scan',
      ...common,
      ...goal,
      ...piece,
      index,
    });
    const files = await regularFilesOf(source);
    if (!files)
      return [
        (await runPartsTask(space, taskFor({ holds, read }, 0), options, source)) as ScanResult,
      ];
    // A worker has a folder of its own to start from.
    const paths = options.executor ? files.map((file) => resolve(file)) : files;
    const scanner: Scanner = (pieces, first) =>
      this.execute(
        pieces.map((piece, at) => taskFor(piece, first + at)),
        'load',
      );
    return holds === 'edges'
      ? scanEdges(paths, read, options.rangeBytes, scanner)
      : scanner([{ holds, files: paths, read }], 0);
  }

  weigh(scans: readonly ScanResult[]): Weights {
    const weights = new Weights();
    const names = scans.map(({ name }) => name);
    for (const block of blocksIn(this.common.folder, names, [SLOTS.weights])) weights.add(block);
    return weights;
  }

  async group(
    scans: readonly ScanResult[],
    { partOf }: Layout,
    runOf: number[],
  ): Promise<string[]> {
    const tasks = scans.map(
      ({ name }): GroupTask => ({ kind: 'group', ...this.common, scan: name, partOf, runOf }),
    );
    return (await this.execute(tasks, 'index')).map(({ name }) => name);
  }

  /** For a total, the sums need not wait for the counts, and are short tasks to end the round with. */
  async count(
    { tasks }: Layout,
    grouping: string,
    runOf: number[],
  ): Promise<[CountResult[], SumResult[]]> {
    const common = { ...this.common, grouping };
    const isPerVertex = this.goal.per !== undefined;
    const counting = tasks.map(
      ({ members, pairs }): CountTask => ({
        kind: 'count',
        ...common,
        members,
        pairs,
        isPerVertex,
      }),
    );
    const summing = [...new Set(runOf)].map((run): SumTask => ({ kind: 'sum', ...common, run }));
    if (!isPerVertex) {
      const results = await this.execute([...counting, ...summing]);
      return [results.splice(0, tasks.length) as CountResult[], results as SumResult[]];
    }
    const counts = await this.execute(counting);
    const all: Shares = counts.map(({ name = '' }, at) => [name, `${tasks[at].coefficient}`]);
    const shares = await writeNote(common.folder, all);
    return [counts, await this.execute(summing.map((task) => ({ ...task, shares })))];
  }
}

/** A size counts in the tasks that have every edge among their parts. */
function addUp(
  { tasks }: Layout,
  results: CountResult[],
  field: 'count' | 'edges' | 'loops' | 'repeats',
): bigint {
  const terms = results.map((result, at) =>
    field === 'count' || tasks[at].isInduced
      ? tasks[at].coefficient * BigInt(result[field] ?? 0)
      : 0n,
  );
  return terms.reduce((total, term) => total + term, 0n);
}

/** All work in this process stays within the workspace's heap. */
export async function countInParts(
  space: Workspace,
  { source, read: given }: { source: Source; read: ReadOptions },
  goal: Goal,
  options: PartsOptions,
): Promise<Counted> {
  const { labels, vertices, ...read } = given;
  const { folder, parts } = options;
  const rounds = new Rounds(space, goal, options);
  const start = now();
  const edges = await rounds.scan('edges', source, read);
  const others = [
    ...(labels ? await rounds.scan('labels', labels as Source, read) : []),
    ...(vertices ? await rounds.scan('vertices', vertices as Source, read) : []),
  ];
  const loaded = now();
  const scans = [...edges, ...others];
  const weights = rounds.weigh(scans);
  const facts = factsOf(scans);
  const shape = shapeOf(requestOf(goal.asked));
  const { direction, labelAttribute } = read;
  for (let capacity = space.tuning.heapBytes / EDGE_BYTES; ; ) {
    const layout = parts ? layOut(weights, shape, parts) : layOutWithin(weights, shape, capacity);
    const runOf = runsWithin(
      weights,
      parts ? sum([...weights.mentions]) / parts : capacity / MENTION_ROOM,
    );
    const names = await rounds.group(scans, layout, runOf);
    const note: Grouping = {
      ...goal,
      names,
      runOf,
      facts,
      read: { direction, labelAttribute },
      hasGivenLabels: labels !== undefined,
    };
    const grouping = await writeNote(folder, note);
    const grouped = now();
    try {
      const [counts, sums] = await rounds.count(layout, grouping, runOf);
      const [count, ...size] = (['count', 'edges', 'loops', 'repeats'] as const).map((field) =>
        addUp(layout, counts, field),
      );
      const [distinct, loops, repeats] = size.map(Number);
      return {
        count,
        size: { vertices: sum(sums.map((each) => each.vertices)), edges: distinct, loops, repeats },
        origin: {
          ...notesOf(edges, others, read),
          seconds: { load: (loaded - start) / 1000, index: (grouped - loaded) / 1000 },
        },
        notes: counts.length === 1 ? counts[0].notes : [],
        // That no vertex has a label, say, holds of the whole only if it does in each task.
        warnings:
          counts[0]?.warnings.filter((warning) =>
            counts.every(({ warnings }) => warnings.includes(warning)),
          ) ?? [],
        cut: { parts: layout.parts, tasks: counts.length },
        runs: {
          names: sums.flatMap(({ name }) => name ?? []),
          hasWords: facts.hasWords ?? false,
          sharesIds: sums.some(({ sharesIds }) => sharesIds),
        },
      };
    } catch (error) {
      if (!(error instanceof OutOfMemory) || parts) throw error;
      capacity = RETRY_SHARE * Math.min(capacity, layout.tasks[0].rows);
      for (const name of names) rmSync(join(folder, name), { force: true });
    }
  }
}
