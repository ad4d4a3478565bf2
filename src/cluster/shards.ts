// A shard is a share of a plan's tasks. Shares add up only if they come from one index and one plan,
// so each carries the fingerprints of both.

import { Evaluation } from '../engine/evaluation.js';
import { sumTerms } from '../engine/execute.js';
import type { Shard } from '../engine/schedule.js';
import { checkShard } from '../engine/schedule.js';
import { VERSION } from '../generated/embedded.js';
import { VICINITY_BYTES } from '../kernel/protocol.js';
import type { RunOptions } from '../options.js';
import { type CountPlan, eventsIn, type Plan, termsUnder } from '../plan/plan.js';
import { type EventLists, listsFor } from '../query/events.js';
import { relationsOf } from '../query/query.js';
import type { CliqueRequest } from '../question/cliques.js';
import type { Question } from '../question/question.js';
import type { Database } from '../relation/database.js';
import { EDGES, type EdgeRelation } from '../relation/edge-relation.js';
import type { EventIndex } from '../relation/events/event-index.js';
import { vertexWith } from '../relation/find-vertex.js';
import { naturalOrder, SymmetricRelation } from '../relation/relation.js';
import type { Csr } from '../relation/trie.js';
import { ranges } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import { shareEventLoop } from '../runtime/run.js';
import { fingerprintOf, finishFingerprint, startFingerprint } from './fingerprint.js';
import { type Fingerprints, SHARD_FORMAT, type ShardResult } from './merge.js';

const HASHED_BYTES = 4 << 20;

/** With the vicinities, these tell which events each edge and ban can take. */
function listsOf(plan: Plan): EventLists[] {
  const query = eventsIn(plan)?.query;
  return query
    ? [...query.edges, ...query.bans].map((edge) => listsFor(query, edge, 'vertex'))
    : [];
}

/** Covers some relations and lists of events, as they are indexed. */
async function fingerprintGraph(
  database: Database,
  names: readonly string[],
  eventLists: readonly EventLists[],
  options: RunOptions,
): Promise<string> {
  const { space } = database;
  const hash = startFingerprint();
  const add = async (address: number, length: number): Promise<void> => {
    for (const [from, to] of ranges(length, HASHED_BYTES)) {
      hash.update(space.heap.bytes(address + from, to - from));
      await shareEventLoop();
    }
  };
  const addRows = async (name: string, { nodes, size, offsets, values }: Csr): Promise<void> => {
    hash.update(JSON.stringify([name, nodes, size]));
    await add(offsets, 4 * (nodes + 1));
    await add(values, 4 * size);
  };
  for (const name of [...new Set(names)].sort()) {
    const relation = database.get(name);
    const { levels } =
      relation instanceof SymmetricRelation
        ? relation.oriented
        : await perform(space, relation.trie(naturalOrder(relation.arity)), options);
    for (const level of levels) await addRows(name, level);
  }
  const { events: index } = database;
  if (index) await add(index.vicinities, VICINITY_BYTES * index.events.count);
  for (const lists of eventLists)
    await addRows('events', await perform(space, (index as EventIndex).obtain(lists), options));
  return finishFingerprint(hash);
}

/** A count that is planned once and then computed share by share. */
export class ShardedCount {
  private constructor(
    private readonly evaluation: Evaluation,
    private readonly plan: CountPlan,
    readonly fingerprints: Fingerprints,
  ) {}

  static async of(question: Question, options: RunOptions): Promise<ShardedCount> {
    const plan = await question.planCount();
    const relations = termsUnder(plan.terms).flatMap(({ plan: own }) =>
      own.operator === 'join' ? [...relationsOf(own.query)] : [own.relation],
    );
    const lists = plan.terms.flatMap((term) => listsOf(term.plan));
    return new ShardedCount(new Evaluation(question.database), plan, {
      graph: await fingerprintGraph(question.database, relations, lists, options),
      // Another release may cut the same plan into other tasks. Costs have no say in the cut.
      plan: fingerprintOf([VERSION, plan, ...question.database.space.tuning.without], 'cost'),
    });
  }

  /** What the sum of all shares is divided by. */
  get divisor(): bigint {
    return this.plan.divisor;
  }

  /** A share may be negative, since the terms of a plan have signs. */
  share(shard: Shard, options: RunOptions): Promise<bigint> {
    checkShard(shard);
    const { evaluation, plan } = this;
    return perform(evaluation.database.space, sumTerms(evaluation, plan.terms, shard), options);
  }
}

/** All of a shard's result but for its `pattern` and its `share`, where it has counted maximal cliques. */
export async function resultOfCliqueShard(
  { database }: EdgeRelation,
  { containing, ...request }: CliqueRequest,
  { index: shard, count: shards }: Shard,
  options: RunOptions,
): Promise<Omit<ShardResult, 'pattern' | 'share'>> {
  const vertices = new Set<number>();
  for (const id of containing)
    vertices.add(await perform(database.space, vertexWith(database.dictionary, id), options));
  return {
    ...SHARD_FORMAT,
    ...{ shard, shards, meaning: 'copies', induced: false, divisor: '1' },
    graph: await fingerprintGraph(database, [EDGES], [], options),
    plan: fingerprintOf([VERSION, request, [...vertices].sort()], 'cost'),
  };
}
