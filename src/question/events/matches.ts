// The matches of a pattern among events: their count, their listing, their counts for each vertex or
// pair, and what chance would give.

import { type Column, combine } from '../../analytics/column.js';
import { countsOf } from '../../analytics/local.js';
import { compareWithSamples } from '../../analytics/samples.js';
import { option } from '../../common/option-names.js';
import { countPlan } from '../../engine/execute.js';
import { TrigonError } from '../../errors.js';
import type { PatternOptions, RewiringOptions, RunOptions } from '../../options.js';
import { joinFromPattern } from '../../pattern/compile.js';
import { planEventCount, planEventCredits } from '../../pattern/events/strategy.js';
import { StandIns } from '../../pattern/events/symmetry.js';
import { labellingsOf, planEventJoin } from '../../pattern/events/ways.js';
import type { Locality } from '../../pattern/local.js';
import { allRoles, rolesLike } from '../../pattern/roles.js';
import { scaledTable } from '../../pattern/terms.js';
import type { CountPlan, EventJoin, JoinPlan } from '../../plan/plan.js';
import type { EventQuery } from '../../query/events.js';
import type { Database } from '../../relation/database.js';
import { Dictionary } from '../../relation/dictionary.js';
import type { EdgeRelation } from '../../relation/edge-relation.js';
import type { EventIndex } from '../../relation/events/event-index.js';
import { findTime } from '../../relation/events/time-column.js';
import type { Timing } from '../../relation/events/timing.js';
import { tupleCount } from '../../relation/trie.js';
import type { Significance } from '../../results.js';
import type { Jobs } from '../../runtime/job.js';
import { perform } from '../../runtime/perform.js';
import type { Question } from '../question.js';
import type { Named, PatternRequest } from '../request.js';
import { eventSearchOf, withShuffledTimes } from './search.js';

function* planCount(
  database: Database,
  query: EventQuery,
  request: PatternRequest,
): Jobs<CountPlan> {
  const terms = yield* planEventCount(database, query, request.forced);
  return { terms, divisor: request.meaning === 'copies' ? yield* labellingsOf(query) : 1n };
}

function* countIn(database: Database, query: EventQuery, request: PatternRequest): Jobs<bigint> {
  return yield* countPlan(database, yield* planCount(database, query, request));
}

export async function aboutEvents(
  graph: EdgeRelation,
  request: PatternRequest,
  options: PatternOptions & Named,
): Promise<Question> {
  if ((options.algorithm ?? 'auto') !== 'auto')
    throw new TrigonError('BAD_ARGUMENT', 'only the default algorithm takes events');
  const run = <Result>(jobs: Jobs<Result>) => perform(graph.database.space, jobs, options);
  const { database, pattern, query, notes, release } = await run(
    eventSearchOf(graph, request, options),
  );
  const { edge } = graph.attributes;
  const times = edge.columns.get(findTime(edge, request.timing?.time ?? true) as string);
  function* planListing(): Jobs<JoinPlan> {
    const lists = request.meaning === 'copies' ? 'copies' : 'embeddings';
    const { plan } = yield* planEventJoin(database, query, { ...request.forced, lists });
    return { ...plan, events: { ...(plan.events as EventJoin), listsEvents: Boolean(times) } };
  }
  return {
    database,
    notes,
    release,
    query: async () => joinFromPattern(pattern),
    planCount: () => run(planCount(database, query, request)),
    planListing: async () => ({ plan: await run(planListing()) }),
    async timeColumns() {
      if (!times) return [];
      const index = database.events as EventIndex;
      const tokens = await run(index.tokensIn(times.cells));
      const spellings = new Dictionary(database.space, times.words, tokens, index.events.count);
      return query.edges.map(() => spellings);
    },
  };
}

export function* countEvents(
  graph: EdgeRelation,
  request: PatternRequest,
  options: RunOptions,
): Jobs<bigint> {
  const { database, query, release } = yield* eventSearchOf(graph, request, options);
  try {
    return yield* countIn(database, query, request);
  } finally {
    release();
  }
}

/** The matches that each vertex is in, by its value; or each pair, by its place in the oriented trie. */
export function* countEventsLocally(
  graph: EdgeRelation,
  request: PatternRequest,
  { unit, role }: Locality,
  options: RunOptions,
): Jobs<Column> {
  const { database, pattern, query, release } = yield* eventSearchOf(graph, request, options);
  try {
    const roles = role ? rolesLike(new StandIns().of(query), role) : allRoles(pattern, unit);
    const terms = yield* planEventCredits(database, query, roles, request.forced);
    const tables = terms.map((term, at) =>
      scaledTable({ name: `term ${at}`, unit, isSymmetric: true }, [term]),
    );
    const sharers = BigInt(role ? roles.length : 1);
    return yield* combine(
      yield* countsOf(database, tables),
      request.meaning === 'copies' ? yield* labellingsOf(query) : sharers,
      unit === 'vertex' ? database.dictionary.size : tupleCount(graph.relation.oriented),
    );
  } finally {
    release();
  }
}

export async function significanceOfEvents(
  graph: EdgeRelation,
  request: PatternRequest,
  options: RewiringOptions,
): Promise<Significance> {
  const timing = request.timing as Timing;
  if (!timing.isOrdered && !timing.window) {
    const message = `shuffled times change no count without ${option('ordered')} or ${option('window')}`;
    throw new TrigonError('BAD_ARGUMENT', message);
  }
  const { space } = graph.database;
  const search = await perform(space, eventSearchOf(graph, request, options), options);
  const count = (database: Database): Jobs<bigint> => countIn(database, search.query, request);
  try {
    const observed = await perform(space, count(search.database), options);
    const [compared] = await compareWithSamples(
      [observed],
      options,
      async (random, quietly) => async () => [
        await perform(space, withShuffledTimes(graph, search, [timing, random], count), quietly),
      ],
    );
    return compared;
  } finally {
    search.release();
  }
}
