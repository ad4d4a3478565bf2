import { expect } from 'vitest';
import { countFromShares } from '../../src/cluster/merge.js';
import { ShardedCount } from '../../src/cluster/shards.js';
import { questionAbout } from '../../src/question/about-pattern.js';
import { requestFrom } from '../../src/question/request.js';

/** Each shard indexes and plans for itself, as on a machine of its own. */
export async function countByShards(makeGraph, text, options, shards) {
  const [shares, prints] = [[], new Set()];
  let sharded;
  for (let index = 1; index <= shards; index++) {
    sharded = await ShardedCount.of(
      await questionAbout(makeGraph().relation, requestFrom(text, options), options),
      {},
    );
    prints.add(JSON.stringify(sharded.fingerprints));
    shares.push(String(await sharded.share({ index, count: shards }, {})));
  }
  expect(prints.size).toBe(1);
  return countFromShares(shares, sharded.divisor);
}
