import { SHARD_FORMAT, type ShardResult } from '../../cluster/merge.js';
import { ShardedCount } from '../../cluster/shards.js';
import { loadForPatterns } from '../../question/load.js';
import { timed } from '../../question/timing.js';
import { describeTiming } from '../../relation/events/timing.js';
import { describeGraph, describeMatches, describeTimes } from '../summary.js';
import type { Terminal } from '../terminal.js';
import type { CountRequest } from './request.js';

/** Prints the partial result that `merge` takes. */
export async function printShard(
  { input, patterns, goal: { shard } }: CountRequest<'shard'>,
  terminal: Terminal,
): Promise<void> {
  const { runOptions } = terminal;
  const loaded = await loadForPatterns(input, patterns, { ...runOptions, isForTotals: true });
  const [request] = patterns;
  const [question] = loaded.questions;
  const { space } = question.database;
  const [sharded, before] = await timed(space, loaded.origin.seconds, () =>
    ShardedCount.of(question, runOptions),
  );
  // Every shard plans and takes fingerprints, which is no part of its share.
  const [share, seconds] = await timed(
    space,
    { load: before.load, index: before.index + before.count },
    () => sharded.share(shard, runOptions),
  );
  const what = `shard ${shard.index}/${shard.count} of the ${describeMatches(request)}`;
  terminal.summarize(`${describeGraph(loaded)}\n${what} (${describeTimes(seconds)})`);
  const result: ShardResult = {
    shard: shard.index,
    shards: shard.count,
    pattern: request.text,
    meaning: request.meaning,
    induced: request.isInduced,
    timing: request.timing && describeTiming(request.timing),
    ...sharded.fingerprints,
    share: String(share),
    divisor: String(sharded.divisor),
  };
  await terminal.print({ ...SHARD_FORMAT, ...result, ...loaded.size, seconds });
}
