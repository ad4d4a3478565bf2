// `count` under a memory limit, past the engine's own, or on a cluster.

import { statSync } from 'node:fs';
import { tmpdir, totalmem } from 'node:os';
import { dirname, resolve } from 'node:path';
import { budgetFor } from '../cluster/budget.js';
import { Coordinator } from '../cluster/coordinator.js';
import { countFromShares } from '../cluster/merge.js';
import { countInParts, obstacleTo } from '../cluster/partitions.js';
import { checkShard, ShardedCount } from '../cluster/shards.js';
import type { Asked, ShardTask } from '../cluster/task.js';
import { quantity } from '../common/wording.js';
import { OutOfMemory, TrigonError } from '../errors.js';
import { startsWith } from '../io/encoding.js';
import { nameOf, openInput, SNAPSHOT_MAGIC } from '../io/input.js';
import { attempt } from '../io/io-error.js';
import { countAnswersTo } from '../question/question.js';
import { meaningOf, requestFrom } from '../question/request.js';
import { naturalOrder } from '../relation/relation.js';
import { now } from '../runtime/platform.js';
import { Workspace } from '../runtime/workspace.js';
import type { FlagValues } from './command.js';
import { describeTimes, printResults, type Report, resultOf, timed } from './count-report.js';
import { bytesFromFlag, type SCALING_FLAGS } from './flags.js';
import {
  describe,
  inputsOf,
  type LoadedPattern,
  loadForPattern,
  type PatternFlags,
  readOptionsFrom,
  sourceFromOperand,
} from './load-graph.js';
import type { Terminal } from './terminal.js';

const DEFAULT_SHARDS = 64;

/** Without a limit of the user's, parts get half of the machine, up to what the engine can use. */
const MOST_USEFUL_BYTES = 4.5 * 2 ** 30;

type ScalingFlags = PatternFlags & FlagValues<typeof SCALING_FLAGS> & { json?: boolean };

const isRegular = (file: string): boolean =>
  file !== '-' && attempt(file, () => statSync(file)).isFile();

async function isSnapshot(file: string): Promise<boolean> {
  if (!isRegular(file)) return false;
  const input = await openInput(file, {});
  input.close();
  return startsWith(input.head, ...SNAPSHOT_MAGIC);
}

class ScaledCount {
  coordinator: Coordinator | undefined;
  readonly asked: Asked;
  private readonly limit: number | undefined;

  constructor(
    private readonly file: string,
    pattern: string,
    private readonly flags: ScalingFlags,
    private readonly terminal: Terminal,
  ) {
    const { 'max-memory': limit } = flags;
    this.asked = { pattern, ...meaningOf(flags) };
    this.limit = limit === undefined ? undefined : bytesFromFlag('--max-memory', limit);
    if (this.limit !== undefined)
      terminal.runOptions.threads = budgetFor(this.limit, terminal.runOptions).threads;
  }

  /** `overflow` is how an attempt on the whole graph has failed, if there was one. */
  async run(overflow: OutOfMemory | undefined): Promise<Report> {
    const obstacle = await this.obstacleToParts();
    if (!overflow && (this.limit === undefined || obstacle)) {
      try {
        return await this.countWhole();
      } catch (error) {
        if (!(error instanceof OutOfMemory)) throw error;
        overflow = error;
      }
    }
    if (overflow && (obstacle || !isRegular(this.file))) {
      const reason = obstacle
        ? `it cannot be counted in parts, since ${obstacle}`
        : 'with --max-memory a stream is counted in parts';
      throw new TrigonError('LIMIT', `${overflow.message}; ${reason}`);
    }
    return this.countParts();
  }

  private async obstacleToParts(): Promise<string | undefined> {
    const { asked, flags } = this;
    if (flags.directed) return 'parts keep no directions';
    if (flags.labels !== undefined) return 'parts keep no labels';
    if (flags.vertices !== undefined) return 'parts keep no attributes';
    if (await isSnapshot(this.file)) return 'a snapshot is read whole';
    return obstacleTo(requestFrom(asked.pattern, asked));
  }

  private async countWhole(): Promise<Report> {
    const { file, flags, terminal, limit, coordinator } = this;
    const { runOptions } = terminal;
    if (coordinator && !inputsOf(file, flags).every(isRegular)) {
      throw new TrigonError(
        'BAD_ARGUMENT',
        'workers read by path, so --cluster needs a regular file',
      );
    }
    const space = new Workspace(limit === undefined ? {} : budgetFor(limit, runOptions).tuning);
    const loaded = await loadForPattern(file, this.asked.pattern, flags, terminal, {
      space,
      isForTotals: true,
    });
    const [count, seconds] = await timed(space, loaded.seconds, async () =>
      coordinator
        ? this.countShards(loaded, coordinator)
        : (await countAnswersTo(loaded.question, runOptions)).count,
    );
    return {
      ...loaded,
      count,
      fields: { seconds },
      remark: `(${describeTimes(seconds)}${this.resumption})`,
    };
  }

  private async countShards(
    { question }: LoadedPattern,
    coordinator: Coordinator,
  ): Promise<bigint> {
    const { flags, asked, terminal } = this;
    const count = flags.shards ?? DEFAULT_SHARDS;
    const { fingerprints, divisor } = await ShardedCount.of(question, terminal.runOptions);
    const [labels, vertices] = [flags.labels, flags.vertices].map((path) => path && resolve(path));
    const common = {
      asked,
      file: resolve(this.file),
      labels,
      vertices,
      read: readOptionsFrom(flags),
      ...fingerprints,
    };
    const tasks = naturalOrder(count).map(
      (at): ShardTask => ({ kind: 'shard', ...common, shard: { index: at + 1, count } }),
    );
    const results = await coordinator.run(tasks, terminal.runOptions);
    return countFromShares(
      results.map((result) => result.count),
      divisor,
    );
  }

  private async countParts(): Promise<Report> {
    const { file, flags, terminal, coordinator, asked } = this;
    const { runOptions } = terminal;
    const maxMemory = this.limit ?? Math.min(totalmem() / 2, MOST_USEFUL_BYTES);
    const { tuning, threads } = budgetFor(maxMemory, runOptions);
    const source = sourceFromOperand(file);
    terminal.openOutput([file]);
    const start = now();
    const { count, size, origin, parts, tasks } = await countInParts(
      new Workspace(tuning),
      source,
      asked,
      {
        ...readOptionsFrom(flags),
        ...runOptions,
        threads,
        maxMemory,
        scratch: resolve(flags['temp-dir'] ?? (coordinator ? dirname(file) : tmpdir())),
        executor: coordinator && ((all) => coordinator.run(all, runOptions)),
      },
    );
    for (const warning of origin.warnings) terminal.warn(`${nameOf(source)}: ${warning}`);
    const { load, index } = origin.seconds;
    const seconds = { load, index, count: (now() - start) / 1000 - load - index };
    const cut = `${quantity(parts, 'part')}, ${quantity(tasks, 'task')}${this.resumption}`;
    return {
      ...describe(undefined, source, origin, size, 'edge'),
      request: requestFrom(asked.pattern, asked),
      count,
      fields: { seconds, parts, tasks },
      remark: `(${describeTimes(seconds)}; ${cut})`,
    };
  }

  private get resumption(): string {
    const resumed = this.coordinator?.resumed ?? 0;
    return resumed > 0 ? `; ${quantity(resumed, 'task')} from an earlier run` : '';
  }
}

export async function countAtScale(
  file: string,
  pattern: string,
  flags: ScalingFlags,
  terminal: Terminal,
  overflow?: OutOfMemory,
): Promise<void> {
  checkShard({ index: 1, count: flags.shards ?? DEFAULT_SHARDS });
  const scaled = new ScaledCount(file, pattern, flags, terminal);
  if (flags.cluster !== undefined) {
    scaled.coordinator = await Coordinator.open(flags.cluster, (text) => terminal.warn(text));
  }
  try {
    const report = await scaled.run(overflow);
    await printResults(report.summary, [resultOf(report)], [pattern], flags, terminal);
  } finally {
    scaled.coordinator?.close();
  }
}
