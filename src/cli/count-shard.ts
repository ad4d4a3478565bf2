import { SHARD_FORMAT, type ShardResult } from '../cluster/merge.js';
import { checkShard, ShardedCount } from '../cluster/shards.js';
import { TrigonError } from '../errors.js';
import { describeTimes, timed } from './count-report.js';
import { loadForPattern, type PatternFlags } from './load-graph.js';
import type { Terminal } from './terminal.js';

/** Prints the partial result of the shard `I/N`. */
export async function printShard(
  file: string,
  pattern: string,
  text: string,
  flags: PatternFlags,
  terminal: Terminal,
): Promise<void> {
  if (!/^\d+\/\d+$/.test(text))
    throw new TrigonError('BAD_ARGUMENT', '--shard takes I/N, such as 3/16');
  const [index, count] = text.split('/').map(Number);
  checkShard({ index, count });
  const { question, request, ...loaded } = await loadForPattern(file, pattern, flags, terminal, {
    isForTotals: true,
  });
  const { runOptions } = terminal;
  const { space } = question.database;
  const [sharded, { load, index: indexing, count: planning }] = await timed(
    space,
    loaded.seconds,
    () => ShardedCount.of(question, runOptions),
  );
  // Every shard plans and takes fingerprints, which is no part of its share.
  const [share, seconds] = await timed(space, { load, index: indexing + planning }, () =>
    sharded.share({ index, count }, runOptions),
  );
  terminal.summarize(
    `${loaded.summary}\nshard ${index}/${count} of the ${loaded.matches} (${describeTimes(seconds)})`,
  );
  const result: ShardResult = {
    shard: index,
    shards: count,
    pattern: request.text,
    meaning: request.meaning,
    induced: flags.induced ?? false,
    ...sharded.fingerprints,
    share: String(share),
    divisor: String(sharded.divisor),
  };
  await terminal.print({ ...SHARD_FORMAT, ...result, ...loaded.size, seconds });
}
