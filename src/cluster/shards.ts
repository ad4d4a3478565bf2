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
import type { Question } from '../question/question.js';
import type { Database } from '../relation/database.js';
import type { EventIndex } from '../relation/events/event-index.js';
import { naturalOrder, SymmetricRelation } from '../relation/relation.js';
import type { Csr } from '../relation/trie.js';
import { ranges } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import { shareEventLoop } from '../runtime/run.js';
import { fingerprintOf, finishFingerprint, startFingerprint } from './fingerprint.js';

const HASHED_BYTES = 4 << 20;

export interface Fingerprints {
  graph: string;
  plan: string;
}

/** With the vicinities, these tell which events each edge and ban can take. */
function listsOf(plan: Plan): EventLists[] {
  const query = eventsIn(plan)?.query;
  return query
    ? [...query.edges, ...query.bans].map((edge) => listsFor(query, edge, 'vertex'))
    : [];
}

/** Covers the relations that the plan reads, as they are indexed. */
async function fingerprintGraph(
  database: Database,
  { terms }: CountPlan,
  options: RunOptions,
): Promise<string> {
  const { space } = database;
  const names = termsUnder(terms).flatMap(({ plan }) =>
    plan.operator === 'join' ? [...relationsOf(plan.query)] : [plan.relation],
  );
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
  for (const lists of terms.flatMap(({ plan }) => listsOf(plan)))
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
    return new ShardedCount(new Evaluation(question.database), plan, {
      graph: await fingerprintGraph(question.database, plan, options),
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
