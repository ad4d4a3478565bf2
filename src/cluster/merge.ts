// The partial results that `--shard` prints and `merge` adds up. docs/scaling.md has the fields.

import { quantity } from '../common/wording.js';
import { excerpt, TrigonError } from '../errors.js';

export const SHARD_FORMAT = { format: 'trigon-shard', version: 1 } as const;

export interface Fingerprints {
  graph: string;
  plan: string;
}

export interface ShardResult extends Fingerprints {
  shard: number;
  shards: number;
  pattern: string;
  meaning: string;
  induced: boolean;
  /** What was asked of time, where the matches are made of events. */
  timing?: string;
  share: string;
  divisor: string;
}

export interface Place {
  file: string;
  line: number;
}

export type Placed = ShardResult & { place: Place };

const MISSING_SHOWN = 10;

/** What must be the same in all shards, with the words for a difference. */
const SHARED: [keyof ShardResult, string][] = [
  ['pattern', 'counts another pattern'],
  ['meaning', 'counts another meaning of the pattern'],
  ['induced', 'differs in --induced'],
  ['timing', 'differs in --events, --ordered or --window'],
  ['shards', 'is one of another number of shards'],
  ['graph', 'is of another graph, or of one that was read differently'],
  ['plan', 'followed another plan; run the same release of Trigon everywhere'],
  ['divisor', 'is damaged'],
];

const refuse = (message: string, place?: Place): TrigonError =>
  new TrigonError('BAD_DATA', message, place);

export function parseShardResult(text: string, place: Place): Placed {
  let data: Record<string, unknown> | undefined;
  try {
    data = JSON.parse(text);
  } catch {
    throw refuse(`expected a shard's JSON on one line, found ${excerpt(text)}`, place);
  }
  if (data?.format !== SHARD_FORMAT.format)
    throw refuse('this is no result of count --shard', place);
  if (Number(data.version) > SHARD_FORMAT.version) {
    const message = `the shard has version ${Number(data.version)}, which is newer than ${SHARD_FORMAT.version}; upgrade Trigon to merge it`;
    throw refuse(message, place);
  }
  const result = data as unknown as ShardResult;
  const { shard, shards, pattern, meaning, graph, plan, share, divisor } = result;
  const isSound =
    data.version === SHARD_FORMAT.version &&
    [shard, shards].every(Number.isSafeInteger) &&
    shard >= 1 &&
    shard <= shards &&
    [pattern, meaning, graph, plan, share, divisor].every((field) => typeof field === 'string') &&
    /^-?\d+$/.test(share) &&
    /^[1-9]\d*$/.test(divisor);
  if (!isSound) throw refuse('the shard is damaged', place);
  return { ...result, place };
}

function checkComplete(present: ReadonlyMap<number, unknown>, shards: number): void {
  const count = shards - present.size;
  if (count === 0) return;
  const missing: number[] = [];
  for (let shard = 1; missing.length < Math.min(count, MISSING_SHOWN); shard++) {
    if (!present.has(shard)) missing.push(shard);
  }
  const list = `${missing.join(', ')}${count > missing.length ? ', ...' : ''}`;
  throw refuse(`${quantity(count, 'shard')} of ${shards} missing: ${list}`);
}

/** The one that most agree with, so that the odd one out gets the blame. */
function typicalOf(results: readonly Placed[]): Placed {
  const keys = results.map((result) => JSON.stringify(SHARED.map(([field]) => result[field])));
  const votes = new Map<string, number>();
  for (const key of keys) votes.set(key, (votes.get(key) ?? 0) + 1);
  const most = Math.max(...votes.values());
  return results[keys.findIndex((key) => votes.get(key) === most)];
}

export function countFromShares(shares: readonly string[], divisor: bigint): bigint {
  const total = shares.reduce((sum, share) => sum + BigInt(share), 0n);
  if (total >= 0n && total % divisor === 0n) return total / divisor;
  throw refuse('the shares do not add up to a count, so one of them is damaged');
}

export function mergeShards(results: readonly Placed[]): bigint {
  const where = ({ place }: Placed): string => `${place.file}:${place.line}`;
  const typical = typicalOf(results);
  const byShard = new Map<number, Placed>();
  for (const result of results) {
    const name = `shard ${result.shard}/${result.shards}`;
    const difference = SHARED.find(([field]) => result[field] !== typical[field]);
    if (difference)
      throw refuse(`${name}, unlike ${where(typical)}, ${difference[1]}`, result.place);
    const earlier = byShard.get(result.shard);
    if (earlier) throw refuse(`${name} is repeated from ${where(earlier)}`, result.place);
    byShard.set(result.shard, result);
  }
  checkComplete(byShard, typical.shards);
  return countFromShares(
    results.map(({ share }) => share),
    BigInt(typical.divisor),
  );
}
